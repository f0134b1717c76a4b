// The child process that compiles. Each line of its input is a folder that holds a project, and gets the outcome.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '../../sim/core/errors.js';
import { backendFor } from './backends.js';
import type { Outcome } from './build.js';
import type { Project } from './project/types.js';

const { stdin, stdout } = process;

function progress(step: string): void {
  stdout.write(stdout.isTTY ? `\r\x1b[K${step.slice(0, (stdout.columns || 80) - 1)}` : `${step}\n`);
}

async function build(folder: string): Promise<Outcome> {
  const project: Project = deserialize(readFileSync(join(folder, 'project')));
  try {
    mkdirSync(join(folder, 'work'));
    return { program: await backendFor(project.chip).compile(project, join(folder, 'work'), progress) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { problem: error.problem, fix: error.fix, place: error.place };
  }
}

for await (const folder of createInterface({ input: stdin })) {
  writeFileSync(join(folder, 'outcome'), serialize(await build(folder)));
  progress('');
}
