// A sketch's folder to a program: read here, and compiled in a child process unless the cache has it.
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { InputError, type Place } from '../../sim/core/errors.js';
import type { Build, BuildRequest, Program } from '../../sim/formats/files.js';
import { backendFor } from './backends.js';
import { keyOf, readCached, trimCache, writeCached } from './cache.js';
import { compileAsync, compileSync } from './compiler-process.js';
import { readProject } from './project/read.js';
import type { Project } from './project/types.js';

export interface BuildOptions {
  /** Told of each step of a build. A cached one has none. */
  readonly onProgress?: (step: string) => void;
  readonly signal?: AbortSignal;
}

export type Outcome = { program: Program } | { problem: string; fix?: string; place?: Place };

interface Job {
  readonly project: Project;
  readonly key: string;
  /** Where the chip is a guess, the note that says so. */
  readonly chipGuess: string | undefined;
  finish(program: Program): Build;
}

/** The last few, so that many runs of one sketch share one program even where the cache cannot be written. */
const recent = new Map<string, Program>();

function prepare(request: BuildRequest): Job {
  const { project, sources, notes, identity } = readProject(request, (setting) =>
    backendFor(setting.chip).target(setting),
  );
  const { origins: _origins, ...content } = project;
  const key = keyOf(identity, JSON.stringify(content));
  const finish = (program: Program): Build => {
    recent.set(key, program);
    if (recent.size > 8) recent.delete(recent.keys().next().value!);
    return { program, sources, notes, chip: project.chip, clockHz: project.clockHz };
  };
  const chipGuess = notes.find(({ message }) => message.includes('--set chip='))?.message;
  return { project, key, chipGuess, finish };
}

const cached = ({ key }: Job): Program | undefined => recent.get(key) ?? readCached(key);

function folderWith(project: Project): string {
  const folder = mkdtempSync(join(tmpdir(), 'spintwin-build-'));
  writeFileSync(join(folder, 'project'), serialize(project));
  return folder;
}

function collect(job: Job, folder: string, complaints: string): Build {
  const path = join(folder, 'outcome');
  if (!existsSync(path) && complaints.trim()) throw new Error(`The build broke down: ${complaints}`);
  if (!existsSync(path))
    throw new InputError('The build was stopped, or took over 10 minutes.', 'Check the free memory.');
  const outcome: Outcome = deserialize(readFileSync(path));
  if ('problem' in outcome)
    throw new InputError(outcome.problem, outcome.fix ?? job.chipGuess, outcome.place);
  writeCached(job.key, outcome.program);
  trimCache();
  return job.finish(outcome.program);
}

const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });

/** Blocks while it compiles. */
export function buildSketch(request: BuildRequest): Build {
  const job = prepare(request);
  const program = cached(job);
  if (program) return job.finish(program);
  const folder = folderWith(job.project);
  try {
    return collect(job, folder, compileSync(folder));
  } finally {
    remove(folder);
  }
}

/** The same without blocking. An abort rejects with the signal's reason. */
export async function buildSketchAsync(request: BuildRequest, options: BuildOptions = {}): Promise<Build> {
  const { signal } = options;
  signal?.throwIfAborted();
  const job = prepare(request);
  const program = cached(job);
  if (program) return job.finish(program);
  const folder = folderWith(job.project);
  try {
    const complaints = await compileAsync(folder, options);
    signal?.throwIfAborted();
    return collect(job, folder, complaints);
  } finally {
    remove(folder);
  }
}
