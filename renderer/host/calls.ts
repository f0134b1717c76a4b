// What passes between the page and its host.
import type { Problem } from '../engine/problem.js';
import type { NamedFile } from '../engine/protocol.js';
import type { FileChange, Host, MenuCommand, OpenedScenario, PortOptions } from '../host.js';

/** The files that a chooser offers. */
export const ENDINGS = {
  scenario: ['yaml', 'yml', 'json'],
  firmware: ['hex', 'ihex', 'elf', 'ino', 'pde', 'c', 'cpp', 'csv', 'tsv', 'vcd', 'sr'],
};

export type Pickable = keyof typeof ENDINGS | 'folder';

export interface NamedFolder {
  readonly name: string;
  readonly path: string;
}

/** A folder as a browser's Save As shows it. */
export interface SaveFolder {
  readonly path: string;
  /** Where that may be saved in too. */
  readonly parent?: string;
  readonly inside: readonly NamedFolder[];
  /** The folders to start from. */
  readonly places: readonly NamedFolder[];
  /** A save would make it. */
  readonly isNew: boolean;
}

type Direct =
  | 'start'
  | 'remember'
  | 'newDesign'
  | 'readFolder'
  | 'build'
  | 'discover'
  | 'cancel'
  | 'gallery'
  | 'recent'
  | 'open'
  | 'pick'
  | 'pickFolder'
  | 'readNamed'
  | 'attach'
  | 'keepDraft'
  | 'exportFile'
  | 'listPorts';

export interface Calls extends Pick<Host, Direct> {
  /** A file that the browser handed over, with no path. */
  openUploaded(name: string, bytes: Uint8Array): Promise<OpenedScenario>;
  /** One file, or a folder's files by paths that start with its name. */
  openUploadedFirmware(files: NamedFile[]): Promise<OpenedScenario>;
  /** The same for a folder that the scenario at `path` is to name. */
  placeUploadedFolder(path: string, files: NamedFile[]): Promise<string>;
  save(path: string, text: string): Promise<OpenedScenario>;
  /** A browser gives the name and the folder that the user chose; Electron asks for them. */
  saveAs(
    path: string,
    text: string,
    name: string | undefined,
    folder?: string,
  ): Promise<OpenedScenario | undefined>;
  /** The path that `saveAs` would offer. */
  suggestPath(path: string): Promise<string>;
  /** A folder in which the scenario at `path` may be saved. */
  lookInFolder(path: string, folder: string): Promise<SaveFolder>;
  startRecording(name: string): Promise<string | undefined>;
  appendRecording(path: string, data: string | Uint8Array): Promise<void>;
  closeRecording(path: string): Promise<void>;
  readRecording(path: string): Promise<Uint8Array>;
  openPort(id: number, name: string, options: PortOptions): Promise<void>;
  writePort(id: number, bytes: Uint8Array): Promise<void>;
  closePort(id: number): Promise<void>;
}

export type Call = <Name extends keyof Calls>(
  name: Name,
  ...args: Parameters<Calls[Name]>
) => ReturnType<Calls[Name]>;

export interface Answer {
  readonly value?: unknown;
  readonly failure?: Problem;
}

export type Notice =
  | ({ readonly type: 'changed' } & FileChange)
  | { readonly type: 'progress'; readonly id: number; readonly step: string }
  | { readonly type: 'menu'; readonly command: MenuCommand }
  | { readonly type: 'port-data'; readonly id: number; readonly bytes: Uint8Array }
  | { readonly type: 'port-tick'; readonly id: number }
  | { readonly type: 'port-lost'; readonly id: number }
  | { readonly type: 'lost' };

/** What Electron's preload puts in the page as `spintwinHost`. */
export interface Preload {
  call(name: string, args: unknown[]): Promise<Answer>;
  /** Only the preload can tell a dropped file's path, so the page cannot make one up. */
  openDropped(file: File): Promise<Answer>;
  listen(listener: (notice: Notice) => void): void;
}
