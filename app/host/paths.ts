import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import { PACKAGE_ROOT } from '../node/package-root.js';

const SEARCH_FOLDERS = 2000;

/** With links followed, as far as the path exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(realPath(resolve(folder)), realPath(resolve(path)));
  return way !== '' && way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export const isBundled = (path: string): boolean =>
  ['scenarios', 'hw-bridge/firmware'].some((folder) => isInside(join(PACKAGE_ROOT, folder), path));

export function holds(path: string, bytes: Uint8Array): boolean {
  try {
    const stats = statSync(path);
    return stats.isFile() && stats.size === bytes.length && readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}

/** `name`, or else name-2, name-3 and so on: the first that is free in the folder, or holds these bytes. */
export function freeName(folder: string, name: string, bytes?: Uint8Array): string {
  const { name: stem, ext } = parse(name);
  for (let count = 1; ; count++) {
    const candidate = count === 1 ? name : `${stem}-${count}${ext}`;
    const path = join(folder, candidate);
    if (!existsSync(path) || (bytes && holds(path, bytes))) return candidate;
  }
}

export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The files of this name in and under these folders, as far as a short search goes. */
export function findFiles(name: string, roots: readonly string[]): string[] {
  const folders = new Set(roots);
  const found: string[] = [];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (entry.isFile() && entry.name === name) found.push(join(folder, name));
      const isPlain = entry.isDirectory() && !entry.name.startsWith('.') && entry.name !== 'node_modules';
      if (isPlain && folders.size < SEARCH_FOLDERS) folders.add(join(folder, entry.name));
    }
  }
  return found;
}
