import { InputError } from '../errors.js';
import type { Picoseconds } from '../kernel/time.js';
import type { Files } from '../scenario/files.js';

export function readCapturedEdges(_files: Files, path: string, _options: { channel?: string; unit?: string }): Picoseconds[] {
  throw new InputError(`Cannot read the capture "${path}".`);
}
