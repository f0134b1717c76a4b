import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { filesUnder, readJson, ROOT } from './checkout.mjs';

/** The licence of each library that went into the bundles. */
function notices(inputs) {
  const folders = new Set(
    inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []),
  );
  const entries = [...folders].toSorted().map((folder) => {
    const { name, version, license } = readJson(join(ROOT, folder, 'package.json'));
    const texts = readdirSync(join(ROOT, folder))
      .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
      .map((file) => readFileSync(join(ROOT, folder, file), 'utf8').trim());
    return [`${name} ${version} (${license ?? 'see below'})`, ...texts].join('\n\n');
  });
  return `${['The workbench includes these libraries.', ...entries].join(`\n\n${'-'.repeat(78)}\n\n`)}\n`;
}

/** Writes the page, its workers and their licence notices into `folder`. False if that failed. */
export async function bundleUi(folder) {
  const { build } = await import('esbuild');
  const workers = filesUnder(join(ROOT, 'renderer/workers'))
    .filter((file) => file.endsWith('.worker.ts'))
    .map((file) => ({ in: `renderer/workers/${file}`, out: basename(file, '.ts') }));
  try {
    const { metafile } = await build({
      absWorkingDir: ROOT,
      entryPoints: [{ in: 'renderer/main.tsx', out: 'main' }, ...workers],
      outdir: folder,
      bundle: true,
      format: 'esm',
      target: 'es2022',
      minify: true,
      loader: { '.svg': 'dataurl', '.png': 'dataurl' },
      legalComments: 'eof',
      metafile: true,
      logLevel: 'warning',
    });
    writeFileSync(join(folder, 'licenses.txt'), notices(Object.keys(metafile.inputs)));
  } catch (error) {
    // esbuild has printed its own errors.
    if (!error.errors) throw error;
    return false;
  }
  copyFileSync(join(ROOT, 'renderer/index.html'), join(folder, 'index.html'));
  return true;
}
