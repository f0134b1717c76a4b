import { InputError } from '../core/errors.js';
import type { Note } from '../core/events.js';

export const SCENARIO_FILE = /\.(ya?ml|json)$/i;
export const C_FILE = /\.(c|cc|cpp|cxx|h|hh|hpp|hxx|ino|pde|inc|inl|ipp|tpp|tcc)$/i;

/** A file of the builder's that a program was built from. */
export interface SourceFile {
  /** As the program's debug information spells it: `sketch/Clock.ino`. */
  readonly name: string;
  /** As the builder knows it. */
  readonly file: string;
  readonly text: string;
}

/** What a compiler made: an AVR's ELF file, or a 32-bit sketch as WebAssembly. */
export interface Program<Kind extends 'elf' | 'wasm' = 'elf' | 'wasm'> {
  readonly kind: Kind;
  readonly bytes: Uint8Array;
  /** Plain data that the compiler hands to its processor. */
  readonly info?: unknown;
}

/** What follows a compiler's -O. */
export const OPTIMIZATIONS = ['0', '1', '2', '3', 's', 'g'] as const;
export type Optimization = (typeof OPTIMIZATIONS)[number];

export interface BuildRequest {
  /** The path of a source file, or of a project's folder. */
  readonly sketch: string;
  /** More folders to search for libraries. */
  readonly libraries: readonly string[];
  readonly defines: Readonly<Record<string, string | number | boolean>>;
  /** Where the scenario states them. Else the project tells. */
  readonly chip?: string;
  readonly clockHz?: number;
  readonly optimize?: Optimization;
  /** Unsaved texts, by absolute path, that are compiled in place of those on disk. */
  readonly edits?: Readonly<Record<string, string>>;
}

export interface Build {
  readonly program: Program;
  readonly sources: readonly SourceFile[];
  readonly chip: string;
  /** Absent where it is the chip's usual clock. */
  readonly clockHz?: number;
  readonly notes: readonly Note[];
}

/** The files under a folder, by paths such as `/images/logo.bmp`. */
export type Folder = Readonly<Record<string, Uint8Array>>;

/** How the loader reaches files, so that it runs on a disk and in a browser worker alike. */
export interface Files {
  /**
   * The path of `reference`, which the file `from` names: a relative path, or a bundled scenario.
   * One that `isTyped` was given with `--set`, so it may be relative to where it was typed.
   */
  resolve(reference: string, from: string, isTyped?: boolean): string;
  /** Throws an InputError where the file cannot be read. */
  read(path: string): Uint8Array;
  /** A file of any size, piece by piece. */
  pieces?(path: string): Iterable<Uint8Array>;
  /** Undefined where there is no such folder. */
  readFolder?(path: string): Folder | undefined;
  /** Compiles a sketch, or takes it from a cache. Absent where there is no compiler. */
  build?(request: BuildRequest): Build;
}

/** Joins with forward slashes and folds `.` and `..`. */
export function resolveBeside(reference: string, from: string): string {
  const absolute = /^([/\\]|[A-Za-z]:)/.test(reference);
  const parts = absolute ? [] : from.split(/[/\\]/).slice(0, -1);
  for (const part of reference.split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

/** Files held in memory, by path. */
export function memoryFiles(contents: Readonly<Record<string, string | Uint8Array>>): Files {
  return {
    resolve: resolveBeside,
    read(path) {
      if (!Object.hasOwn(contents, path))
        throw new InputError(`There is no file "${path}".`, 'Check the path.');
      const content = contents[path];
      return typeof content === 'string' ? new TextEncoder().encode(content) : content;
    },
  };
}
