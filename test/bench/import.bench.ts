// `import` on 30 million sigrok rows, against a process that only cuts the same file into lines.
import { spawnSync } from 'node:child_process';
import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, scratchFolder } from '../support/cli.js';

const TURNS = 150;
/** 1500 rpm at 5 MHz. */
const ROWS_A_TURN = 200_000;

const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const READ_LINES =
  'let n=0;require("readline").createInterface({input:require("fs").createReadStream(process.argv[1])}).on("line",()=>n++)';

function measure(args) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', REPORT_PEAK, ...args], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return { stdout, seconds: (performance.now() - start) / 1000, megabytes: Number(stderr) / 1024 };
}

const file = join(scratchFolder(), 'capture.csv');
const neighbours = {
  'an idle channel': (hall) => `${hall},0\n${hall},0\n`,
  'a clock that changes in every row': (hall) => `${hall},0\n${hall},1\n`,
};

for (const [name, twoRows] of Object.entries(neighbours)) {
  writeFileSync(file, '; Channels (2/16): hall, other\n; Samplerate: 5 MHz\nlogic,logic\n');
  const turn = twoRows(1).repeat(0.49 * ROWS_A_TURN) + twoRows(0).repeat(0.01 * ROWS_A_TURN);
  for (let count = 0; count < TURNS; count++) appendFileSync(file, turn);

  const bare = measure(['-e', READ_LINES, file]);
  const { stdout, seconds, megabytes } = measure([...CLI, 'import', file, '--channel', 'hall', '--json']);
  const { edges, meanRpm } = JSON.parse(stdout);
  if (edges !== TURNS || meanRpm !== 1500) throw new Error(`Misread: ${stdout}`);
  console.log(
    `import, ${(TURNS * ROWS_A_TURN) / 1e6} M rows (${Math.round(statSync(file).size / 1e6)} MB) beside ${name}: ` +
      `${seconds.toFixed(1)} s, ${(seconds / bare.seconds).toFixed(2)} × readline alone, ${Math.round(megabytes)} MB at most`,
  );
}
