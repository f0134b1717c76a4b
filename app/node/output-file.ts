// The one way by which a command writes a file.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../sim/core/errors.js';
import { fileError } from './file-errors.js';

const FLUSH_LENGTH = 1 << 16;
const STANDARD_OUTPUT = 1;

/** The outputs that are being written, by what they will replace. */
const unfinished = new Map<string, OutputFile>();
let onUnfinished: ((count: number) => void) | undefined;

/** Calls back whenever the number of unfinished outputs changes. */
export const watchUnfinished = (listener: (count: number) => void): void => void (onUnfinished = listener);
export const discardUnfinished = (): void => unfinished.forEach((file) => file.discard());

const statOf = (path: string): fs.BigIntStats | undefined =>
  fs.statSync(path, { throwIfNoEntry: false, bigint: true });
const idOf = (stats: fs.BigIntStats | undefined): string | undefined => stats && `${stats.dev}:${stats.ino}`;

/** Where a file will lie, through any links, also those that lead to nothing yet. */
function realPlace(path: string): string {
  const place = join(fs.realpathSync.native(dirname(path)), basename(path));
  const isLink = fs.lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPlace(resolve(dirname(place), fs.readlinkSync(place))) : place;
}

function refuseTaken(path: string, id: string, inputs: Iterable<string>): void {
  if ([...inputs].some((input) => idOf(statOf(input)) === id)) {
    throw new InputError(
      `"${path}" is one of this command's inputs, so it is not written over.`,
      'Choose another name for the output.',
    );
  }
  const printed = fs.fstatSync(STANDARD_OUTPUT, { bigint: true });
  const isPrintedTo = printed.isFile() && idOf(printed) === id && !/^\/(dev|proc)\//.test(path);
  if (unfinished.has(id) || isPrintedTo)
    throw new InputError(`"${path}" is named for two outputs.`, 'Give each a file of its own.');
}

/**
 * A file that is written piece by piece and appears whole or not at all. It is never one of `inputs`,
 * nor the file of another output.
 */
export class OutputFile {
  private readonly descriptor: number;
  private readonly id: string;
  private readonly targetPath: string;
  /** Absent for a pipe or a device, which cannot be replaced. */
  private readonly draftPath: string | undefined;
  private buffered = '';
  private isOpen = true;

  constructor(
    private readonly path: string,
    inputs: Iterable<string>,
  ) {
    if (path === '-')
      throw new InputError('"-" is no file to write.', 'Give a name, or /dev/stdout for a pipe.');
    try {
      const existing = statOf(path);
      const isFile = existing?.isFile() ?? !/[/\\]$/.test(path);
      this.targetPath = isFile ? realPlace(path) : path;
      // The disks of macOS and Windows ignore case.
      const name = process.platform === 'linux' ? this.targetPath : this.targetPath.toLowerCase();
      const tag = randomBytes(4).toString('hex');
      this.id = path === devNull ? tag : (idOf(existing) ?? name);
      refuseTaken(path, this.id, inputs);
      this.draftPath = isFile ? `${this.targetPath}.${tag}.tmp` : undefined;
      onUnfinished?.(unfinished.size + 1);
      this.descriptor = fs.openSync(this.draftPath ?? path, 'w', existing && Number(existing.mode));
      unfinished.set(this.id, this);
    } catch (error) {
      onUnfinished?.(unfinished.size);
      throw fileError(error, 'write', path);
    }
  }

  write(data: string | Uint8Array): void {
    if (typeof data === 'string' && (this.buffered += data).length < FLUSH_LENGTH) return;
    this.guarded(() => {
      this.flush();
      if (typeof data !== 'string') fs.writeFileSync(this.descriptor, data);
    });
  }

  commit(): void {
    this.guarded(() => {
      this.flush();
      if (this.draftPath) fs.fsyncSync(this.descriptor);
      this.close();
      if (this.draftPath) fs.renameSync(this.draftPath, this.targetPath);
    });
  }

  /** Leaves the disk as it was. Harmless after `commit`. */
  discard(): void {
    this.close();
    if (this.draftPath) fs.rmSync(this.draftPath, { force: true });
  }

  private flush(): void {
    fs.writeFileSync(this.descriptor, this.buffered);
    this.buffered = '';
  }

  private close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    unfinished.delete(this.id);
    onUnfinished?.(unfinished.size);
    fs.closeSync(this.descriptor);
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw fileError(error, 'write', this.path);
    }
  }
}

/** For a scenario, which its owner may have worked on since. */
export function refuseExisting(path: string): void {
  if (fs.existsSync(path) && fs.statSync(path).isFile())
    throw new InputError(`"${path}" exists already.`, 'Choose another name, or pass --force to replace it.');
}

export function writeOutput(path: string, data: string | Uint8Array, inputs: Iterable<string>): void {
  const file = new OutputFile(path, inputs);
  file.write(data);
  file.commit();
}

export function makeFolder(folder: string): void {
  try {
    fs.mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
}
