// `init --sketch`: a copy of one of the bundled sketches, ready to flash.
import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { InputError, suggest } from '../../sim/core/errors.js';
import { entriesOf, INO, isFolder } from '../toolchain/project/disk.js';
import { makeFolder, refuseExisting, writeOutput } from './output-file.js';
import { PACKAGE_ROOT } from './package-root.js';

const FOLDER = join(PACKAGE_ROOT, 'scenarios', 'sketches');
const BOARDS_OF_CHIPS: Readonly<Record<string, string>> = {
  rp2040: 'pico',
  teensy31: 'teensy',
  teensy41: 'teensy',
  atmega328p: 'uno',
  nano: 'uno',
};

/** `board` may be its chip's name. Arduino wants the main file named as its folder is. */
export function copyExampleSketch(board: string, folder: string, isForced: boolean): void {
  const boards = entriesOf(FOLDER)
    .filter(isFolder)
    .map((path) => basename(path));
  const name = boards.find(
    (own) => own === board.toLowerCase() || own === BOARDS_OF_CHIPS[board.toLowerCase()],
  );
  if (name === undefined)
    throw new InputError(`There is no example sketch for "${board}".`, suggest(board, boards, 'boards'), {
      file: '--sketch',
    });
  const copies = entriesOf(join(FOLDER, name)).map((from) => ({
    from,
    to: join(folder, INO.test(from) ? `${basename(resolve(folder))}.ino` : basename(from)),
  }));
  if (!isForced) for (const { to } of copies) refuseExisting(to);
  makeFolder(folder);
  for (const { from, to } of copies) writeOutput(to, readFileSync(from), []);
}
