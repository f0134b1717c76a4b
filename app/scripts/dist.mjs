// npm run dist [-- --linux|--mac|--win|--dir]
import { pathToFileURL } from 'node:url';
import { become, binOf, ROOT } from './checkout.mjs';
import { prepare } from './parts.mjs';

await prepare();
process.chdir(ROOT);
await become(pathToFileURL(binOf('electron-builder')), [
  '--config',
  'electron.config.ts',
  ...process.argv.slice(2),
]);
