// Where a browser's Save As may put a new file. A native dialog is the user's own, and needs no such limit.
import { homedir } from 'node:os';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { SaveFolder } from '../../renderer/host/calls.js';
import { InputError } from '../../sim/core/errors.js';
import { isFolder } from '../toolchain/project/disk.js';
import { entriesOf, isBundled, isInside, realPath } from './paths.js';

/** A system takes its settings, and what it starts by itself, from these. */
const SYSTEMS_OWN = /^(\..*|Library|AppData|node_modules)$/i;

export class SaveFolders {
  private readonly places: string[];

  /** `own` are those that the user has worked in. */
  constructor(own: readonly string[]) {
    this.places = [...new Set([...own, homedir()].map((folder) => resolve(folder)))];
  }

  /** The folder's full path. It need not exist yet. */
  require(typed: string): string {
    const folder = resolve(this.places[0], typed.replace(/^~(?=$|[/\\])/, homedir()));
    if (this.allows(folder)) return folder;
    throw new InputError(
      `The workbench does not save in "${folder}".`,
      'Choose a folder in your home folder that is not hidden, or start "spintwin ui" in that one.',
    );
  }

  describe(typed: string): SaveFolder {
    const path = this.require(typed);
    const inside = entriesOf(path)
      .map(({ name }) => ({ name, path: join(path, name) }))
      .filter((entry) => isFolder(entry.path) && this.allows(entry.path))
      .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    const parent = dirname(path) !== path && this.allows(dirname(path)) ? dirname(path) : undefined;
    const places = this.places.map((place) => ({
      name: place === homedir() ? 'Home' : basename(place) || place,
      path: place,
    }));
    return { path, parent, inside, places, isNew: !isFolder(path) };
  }

  private allows(folder: string): boolean {
    const isUnder = (place: string): boolean => {
      const way = relative(realPath(place), realPath(folder));
      return (
        way === '' || (isInside(place, folder) && !way.split(sep).some((name) => SYSTEMS_OWN.test(name)))
      );
    };
    return this.places.some(isUnder) && !isBundled(join(folder, 'any'));
  }
}
