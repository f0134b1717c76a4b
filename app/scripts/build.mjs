// npm run build [-- node|ui]
import { fail } from './checkout.mjs';
import { PART_NAMES, prepare } from './parts.mjs';

const names = process.argv.slice(2).map((name) => name.replace(/^--/, ''));
const unknown = names.find((name) => !PART_NAMES.includes(name));
if (unknown) fail(`there is no part "${unknown}". The parts are: ${PART_NAMES.join(', ')}.`);
await prepare(names.length > 0 ? names : PART_NAMES);
