// npm run bench [-- NAME ...]. They run one after another, so that none slows another.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fail, filesUnder, ROOT } from './checkout.mjs';
import { prepare } from './parts.mjs';

const SUFFIX = '.bench.ts';
const known = filesUnder(join(ROOT, 'test/bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length))
  .toSorted();
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !known.includes(name));
if (unknown) fail(`there is no benchmark "${unknown}". The benchmarks are: ${known.join(', ')}.`);

await prepare();
for (const name of asked.length > 0 ? asked : known) {
  console.log(`\n${name}`);
  const { status, signal } = spawnSync(process.execPath, ['--import', 'tsx', `test/bench/${name}${SUFFIX}`], {
    cwd: ROOT,
    stdio: 'inherit',
  });
  if (signal) process.kill(process.pid, signal);
  if (status !== 0) process.exitCode = 1;
}
