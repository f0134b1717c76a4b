// The simulator's speed targets. Each Spintwin figure is a whole `spintwin run --json` of the built
// command line, start-up included, so the runs are long. Each figure is the best of ROUNDS.
import { spawnSync } from 'node:child_process';
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CLI, scratchFolder } from '../support/cli.js';

const ROUNDS = 3;
/** Period and work in µs, most urgent first. */
const TASKS = [
  [33333, 5],
  [130, 60],
  [1000, 90],
  [16667, 4000],
];
const beside = (path) => fileURLToPath(new URL(path, import.meta.url));
const reference = (name) => beside(`../reference/data/${name}.yaml`);
const folder = scratchFolder({
  'set.json': JSON.stringify({
    duration: '1 s',
    tasks: Object.fromEntries(
      TASKS.map(([period, work], priority) => [
        `t${priority}`,
        { every: `${period} us`, work: `${work} us`, priority },
      ]),
    ),
  }),
  'peak.cjs':
    "process.on('exit', () => require('node:fs').writeSync(2, String(process.resourceUsage().maxRSS / 1024)));",
});

function timed(command, args) {
  const startMs = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`${command} failed: ${error?.message ?? stderr}`);
  return { seconds: (performance.now() - startMs) / 1000, stdout, stderr };
}

const best = (measure) =>
  Array.from({ length: ROUNDS }, measure).reduce((a, b) => (b.seconds < a.seconds ? b : a));
const spintwin = (...args) =>
  timed(process.execPath, ['--require', join(folder, 'peak.cjs'), ...CLI, ...args, '--json']);
const run = (file, seconds) => spintwin('run', file, '--set', `duration=${seconds}s`);
const jobsIn = (tasks) => tasks.reduce((sum, { completed }) => sum + completed, 0);
const tasksOf = ({ stdout }) => Object.values(JSON.parse(stdout).tasks);

function show(what, value, target, isMet) {
  console.log(`${isMet ? 'met   ' : 'MISSED'}  ${what}: ${value} (target: ${target})`);
}

/** A peer's jobs a second, by its own clock around the simulation alone, once its results match ours. */
function peerRate(command, args, seconds) {
  const peer = best(() =>
    JSON.parse(
      timed(command, [...args, ...[seconds * 1e6, ...TASKS.flat()].map(String)])
        .stdout.trim()
        .split('\n')
        .at(-1),
    ),
  );
  tasksOf(run(join(folder, 'set.json'), seconds)).forEach(({ completed, responseUs }, index) => {
    const theirs = peer.tasks[index];
    const agrees =
      completed === theirs.completed &&
      responseUs.max === theirs.maxUs &&
      Math.abs(responseUs.mean - theirs.totalUs / completed) < 1e-5;
    if (!agrees)
      throw new Error(
        `${command} disagrees on task ${index}: ${JSON.stringify([theirs, completed, responseUs])}`,
      );
  });
  return jobsIn(peer.tasks) / peer.seconds;
}

function againstPeers(jobsPerSecond) {
  const python = ['/usr/bin/python3', 'python3'].find(
    (command) => spawnSync(command, ['-c', 'import simpy']).status === 0,
  );
  if (python) {
    const ratio = jobsPerSecond / peerRate(python, [beside('peers/task_set.py')], 10);
    show(
      'the same set, against SimPy with the same results',
      `${ratio.toFixed(0)} times`,
      'at least 20',
      ratio >= 20,
    );
  } else console.log("not run  SimPy: install Debian's python3-simpy3");

  const program = join(folder, 'task_set');
  if (
    spawnSync('g++', ['-O2', '-std=c++17', beside('peers/task_set.cpp'), '-lsystemc', '-o', program])
      .status === 0
  ) {
    const ratio = jobsPerSecond / peerRate(program, [], 300);
    show(
      'the same set, against SystemC with the same results',
      ratio.toFixed(2),
      'aim for 0.5',
      ratio >= 0.5,
    );
  } else console.log("not run  SystemC: install Debian's g++ and libsystemc-dev");
}

console.log(`load average ${loadavg()[0].toFixed(1)}`);
const eventsPerSecond =
  1 /
  best(() => ({
    seconds: 1 / Number(timed(process.execPath, [beside('../reference/data/bare-loop.mjs')]).stdout),
  })).seconds;
const set = best(() => run(join(folder, 'set.json'), 2000));
const jobsPerSecond = jobsIn(tasksOf(set)) / set.seconds;
const share = jobsPerSecond / eventsPerSecond;
const millions = (rate) => (rate / 1e6).toFixed(1);
show(
  `four tasks, ${millions(jobsPerSecond)} M jobs/s, against the bare loop's ${millions(eventsPerSecond)} M events/s`,
  share.toFixed(2),
  'at least 0.15, aim for 0.3',
  share >= 0.15,
);
againstPeers(jobsPerSecond);

const [minute, tenMinutes] = [60, 600].map((seconds) => best(() => run(reference('off-by-one'), seconds)));
show(
  'off-by-one',
  `${(600 / tenMinutes.seconds).toFixed(0)} times real time`,
  '200',
  600 / tenMinutes.seconds >= 200,
);
const polled = 60 / best(() => run(reference('off-by-one-fixed'), 60)).seconds;
show('off-by-one-fixed', `${polled.toFixed(1)} times real time`, '10', polled >= 10);
const growth = best(() => run(reference('off-by-one'), 6000)).seconds / tenMinutes.seconds;
show(
  'ten times the duration, from 1 and from 10 minutes',
  `${(tenMinutes.seconds / minute.seconds).toFixed(1)} and ${growth.toFixed(1)} times the time`,
  'at most 11',
  growth <= 11,
);
show(
  'peak memory for ten simulated minutes',
  `${Number(tenMinutes.stderr).toFixed(0)} MB`,
  'under 200',
  Number(tenMinutes.stderr) < 200,
);

const AXES = ['--vary', 'rotor.speed=600rpm..3000rpm:40', '--vary', 'display.columns=50..245:40'];
const sweep = (workers) => [
  ...CLI,
  'sweep',
  reference('off-by-one'),
  ...AXES,
  '--workers',
  workers,
  '--json',
];
const two = best(() => timed(process.execPath, sweep('2')));
show('a 40 × 40 sweep on two workers', `${two.seconds.toFixed(1)} s`, 'under 10', two.seconds < 10);
// Unpinned, one worker would still have the second core for its compiler and garbage collector.
if (spawnSync('taskset', ['--version']).status === 0) {
  const gain =
    best(() => timed('taskset', ['-c', '0', process.execPath, ...sweep('1')])).seconds / two.seconds;
  show('the same, against one core', `${gain.toFixed(2)} times`, '1.7', gain >= 1.7);
} else console.log('not run  one core: it needs taskset');
