// The bundled ESP32 sketch: its builds, its start and its speed. The start of a bare Node is the yardstick.
import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../../app/node/package-root.js';
import { CLI, scratchFolder } from '../support/cli.js';

const ROUNDS = 3;
const SIMULATED_SECONDS = 20;

const folder = scratchFolder({
  'spinner.yaml': `duration: 1 ms
firmware: { sketch: esp32 }
rotor: { speed: 900 rpm }
sensors: { hall: { type: hall, pin: 27 } }
buses: { strip: { driver: apa102 } }
display: { arms: [{ bus: strip, leds: 24 }] }`,
  // Every process of a build writes down its peak.
  'peak.mjs': `import { appendFileSync } from 'node:fs';
process.on('exit', () => appendFileSync(new URL('peaks', import.meta.url), process.resourceUsage().maxRSS + ' '));`,
});
cpSync(join(PACKAGE_ROOT, 'scenarios/sketches/esp32'), join(folder, 'esp32'), { recursive: true });
writeFileSync(join(folder, 'peaks'), '');
const env = {
  ...process.env,
  SPINTWIN_CACHE: join(folder, 'cache'),
  NODE_OPTIONS: `--import ${pathToFileURL(join(folder, 'peak.mjs'))}`,
};

function secondsOf(args, rounds, before = () => {}) {
  const times = Array.from({ length: rounds }, () => {
    before();
    const startMs = performance.now();
    execFileSync(process.execPath, args, { env });
    return (performance.now() - startMs) / 1000;
  });
  return Math.min(...times);
}

const run = [...CLI, 'run', '--quick', join(folder, 'spinner.yaml')];
let edits = 0;
const edit = () => appendFileSync(join(folder, 'esp32/esp32.ino'), `volatile int edit${++edits};\n`);
const bare = secondsOf(['-e', '0'], 10);
const cases = {
  'first build, with an empty cache': secondsOf(run, 1),
  'rebuild after an edit': secondsOf(run, ROUNDS, edit),
  'start, unchanged': secondsOf(run, ROUNDS),
  'an edit, wiring found anew': secondsOf([...CLI, 'run', '--quick', join(folder, 'esp32')], ROUNDS, edit),
};
// As the workbench builds: its compiler is still there from the last edit.
const LIBRARY = pathToFileURL(join(PACKAGE_ROOT, 'dist/app/library.js'));
const edited = `import { appendFileSync } from 'node:fs';
const { loadScenarioAsync } = await import('${LIBRARY}');
for (let round = 0; round <= ${ROUNDS}; round++) {
  appendFileSync('esp32/esp32.ino', 'volatile int again' + round + ';\\n');
  const startMs = performance.now();
  await loadScenarioAsync('spinner.yaml');
  console.log((performance.now() - startMs) / 1000);
}`;
const printed = execFileSync(process.execPath, ['--input-type=module', '-e', edited], { env, cwd: folder });
cases['a further edit, in one process'] = Math.min(...String(printed).trim().split('\n').map(Number));
for (const [name, seconds] of Object.entries(cases))
  console.log(
    `${name.padEnd(34)} ${seconds.toFixed(2).padStart(6)} s, ${(seconds / bare).toFixed(0)} times bare Node`,
  );
const peakKb = Math.max(...readFileSync(join(folder, 'peaks'), 'utf8').split(' ').map(Number));
console.log(`${'most memory of one process'.padEnd(34)} ${(peakKb / 1024).toFixed(0).padStart(6)} MB`);

const long =
  secondsOf([...run, '--set', `duration=${SIMULATED_SECONDS}s`], ROUNDS) - cases['start, unchanged'];
console.log(
  `${'simulated and judged'.padEnd(34)} ${(SIMULATED_SECONDS / long).toFixed(1).padStart(6)} times real time`,
);
