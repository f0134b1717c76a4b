// npm test [-- FILE.spec.ts ... | mocha's options]
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { become, binOf, ROOT } from './checkout.mjs';
import { prepare } from './parts.mjs';
import { installTestTools } from './test-tools.mjs';

await prepare();
installTestTools();

const typedIn = (process.env.npm_lifecycle_event === 'test' && process.env.INIT_CWD) || process.cwd();
const isSpec = (arg) => arg.endsWith('.spec.ts') || (arg.includes('/') && existsSync(resolve(typedIn, arg)));
const args = process.argv.slice(2);
const specs = args
  .filter(isSpec)
  .map((arg) => resolve(typedIn, arg, arg.endsWith('.ts') ? '' : '**/*.spec.ts'));
process.chdir(ROOT);
await become(pathToFileURL(binOf('mocha')), [
  ...(specs.length > 0 ? specs : ['test/**/*.spec.ts']),
  ...args.filter((arg) => !isSpec(arg)),
]);
