// Builds the two parts of dist/: "node" (the library, the command line and the shell) and "ui" (the page).
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { binOf, DIST, fail, filesUnder, install, ROOT, say, SET_UP } from './checkout.mjs';
import { bundleEntry, bundleUi } from './bundles.mjs';

const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];

/** Types are not checked here; `npm run typecheck` does that. */
async function compileNode(folder) {
  const node = (...args) => spawnSync(process.execPath, args, SET_UP).status === 0;
  const compiled = node(binOf('typescript', 'tsc'), '--project', 'tsconfig.build.json', '--outDir', folder);
  const described = node(join(folder, 'app/scripts/write-schema.js'), join(folder, 'scenario.schema.json'));
  for (const entry of [
    'app/cli/main.js',
    ...filesUnder(folder).filter((file) => /^app\/.*-worker\.js$/.test(file)),
  ]) {
    if (!(await bundleEntry(folder, entry))) say(`${entry} is left unbundled, and starts more slowly.`);
  }
  fs.chmodSync(join(folder, 'app/cli/main.js'), 0o755);
  return compiled && described;
}

const PARTS = {
  node: { make: compileNode, target: DIST, owns: (file) => !file.startsWith('ui/') },
  ui: { make: bundleUi, target: join(DIST, 'ui'), owns: () => true },
};

export const PART_NAMES = Object.keys(PARTS);

function sourceStamp() {
  const sources = ['sim', 'hw-bridge', 'renderer', 'app'].flatMap((folder) =>
    filesUnder(join(ROOT, folder)).map((file) => `${folder}/${file}`),
  );
  const hash = createHash('sha256');
  for (const file of [...SETTINGS, ...sources]) {
    const stats = fs.statSync(join(ROOT, file), { throwIfNoEntry: false });
    hash.update(`${file} ${stats?.size} ${stats?.mtimeMs}\n`);
  }
  return hash.digest('hex');
}

/** Moves files in one by one, so that a program that is running from dist/ never meets half a file. */
function publish(staging, { target, owns }, isComplete) {
  const made = new Set(filesUnder(staging));
  for (const file of made) {
    fs.mkdirSync(dirname(join(target, file)), { recursive: true });
    fs.renameSync(join(staging, file), join(target, file));
  }
  const orphans = isComplete ? filesUnder(target).filter((file) => owns(file) && !made.has(file)) : [];
  for (const file of orphans) fs.rmSync(join(target, file), { force: true });
  return [...made];
}

function isFresh(stampPath, stamp, { target }) {
  if (!fs.existsSync(stampPath)) return false;
  const [builtFrom, ...files] = fs.readFileSync(stampPath, 'utf8').split('\n');
  return builtFrom === stamp && files.every((file) => fs.existsSync(join(target, file)));
}

/** Installs and builds whatever of these parts is missing or stale. Exits if that fails. */
export async function prepare(names = PART_NAMES) {
  install();
  const stamp = sourceStamp();
  const failed = [];
  for (const name of names) {
    const part = PARTS[name];
    const stampPath = join(DIST, `.${name}-stamp`);
    if (isFresh(stampPath, stamp, part)) continue;
    say(`building (${name})`);
    fs.mkdirSync(DIST, { recursive: true });
    fs.rmSync(stampPath, { force: true });
    const staging = fs.realpathSync(fs.mkdtempSync(join(DIST, '.staging-')));
    try {
      const isComplete = await part.make(staging);
      const files = publish(staging, part, isComplete);
      if (isComplete) fs.writeFileSync(stampPath, [stamp, ...files].join('\n'));
      else failed.push(name);
    } finally {
      fs.rmSync(staging, { recursive: true, force: true });
    }
  }
  if (failed.length > 0) fail(`the build failed (${failed.join(', ')}). See the messages above.`);
}
