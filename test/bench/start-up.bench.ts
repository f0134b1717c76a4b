// How long the command line takes to start, against a Node that does nothing.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { CLI, scratchFolder } from '../support/cli.js';

const ROUNDS = 15;
const HELP_TARGET = 3;

const tiny = join(
  scratchFolder({ 'tiny.yaml': 'duration: 1 ms\ntasks: { a: { every: 1 ms, work: 1 us } }' }),
  'tiny.yaml',
);
const cases = {
  'node -e 0': ['-e', '0'],
  '--help': [...CLI, '--help'],
  'run, of one job': [...CLI, 'run', tiny],
};
const bestMs = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, args] of Object.entries(cases)) {
    const startMs = performance.now();
    execFileSync(process.execPath, args);
    bestMs[name] = Math.min(bestMs[name] ?? Infinity, performance.now() - startMs);
  }
}
for (const [name, ms] of Object.entries(bestMs)) {
  const target = name === '--help' ? ` (target: at most ${HELP_TARGET})` : '';
  console.log(
    `${name.padEnd(16)} ${ms.toFixed(0).padStart(4)} ms, ${(ms / bestMs['node -e 0']).toFixed(1)} times bare Node${target}`,
  );
}
