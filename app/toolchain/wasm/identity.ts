import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { PACKAGE_ROOT } from '../../node/package-root.js';
import { keyOf } from '../cache.js';

const METER = [
  ...'blocks cycles debug-info instruction meter meter-function metered-writer watched'
    .split(' ')
    .map((name) => `app/toolchain/wasm/${name}`),
  'sim/processors/sketch/program',
  'sim/processors/model/firmware/costs',
];
const BUILD =
  'aliases asyncify binaryen clashes compile link objects own-files platforms secrets units unknown-names'
    .split(' ')
    .map((name) => `app/toolchain/wasm/${name}`);

export const compilerFolder = (): string => dirname(createRequire(import.meta.url).resolve('@yowasp/clang'));

export const compilerVersion = (): string =>
  (JSON.parse(readFileSync(join(compilerFolder(), '../package.json'), 'utf8')) as { version: string })
    .version;

/** A checkout has the modules' source, and a package their build. */
function identityOf(modules: readonly string[]): string {
  const fileOf = (name: string): string =>
    existsSync(join(PACKAGE_ROOT, `${name}.ts`))
      ? join(PACKAGE_ROOT, `${name}.ts`)
      : join(PACKAGE_ROOT, 'dist', `${name}.js`);
  return keyOf(compilerVersion(), ...modules.map((name) => readFileSync(fileOf(name))));
}

/** Changes whenever the same IR would give another object. */
export const meterIdentity = (): string => identityOf(METER);

/** Changes whenever the same files would give another program. */
export const toolIdentity = (): string => identityOf([...METER, ...BUILD]);
