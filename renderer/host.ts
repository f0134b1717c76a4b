// What the workbench asks of the machine that it runs on. Electron and the local server answer alike.
import { filter, map, type Observable } from 'rxjs';
import type { Port, PortInfo } from '../hw-bridge/transport.js';
import type { BuildRequest, Folder } from '../sim/formats/files.js';
import type { Overrides } from '../sim/scenario/overrides.js';
import type { Built, ServedFile } from './engine/protocol.js';
import { browserDialogs, type AskWhere } from './host/browser-dialogs.js';
import type { Call, Notice, Pickable } from './host/calls.js';
import type { Upload } from './host/choose-file.js';
import { electronLink, socketLink, type Link } from './host/link.js';
import { hostPort } from './host/port.js';

export interface OpenedScenario {
  /** Names this scenario in the other calls, and is the `from` of the files that it names. */
  readonly path: string;
  /** The file's name without its folder. */
  readonly name: string;
  /** The file's text, with Unix line ends. A save puts the file's own back. */
  readonly text: string;
  /** A bundled scenario, or a copy of a file whose place is unknown: `save` asks where to put it. */
  readonly readOnly: boolean;
  /** Edits that were never saved. */
  readonly draft?: string;
  /** Its firmware was not found on disk, so a copy of what the browser gave is used. */
  readonly isCopy?: boolean;
}

export interface GalleryEntry {
  readonly name: string;
  readonly group: string;
  readonly description: string;
  readonly path: string;
  /** For NAME-fixed: the name of the scenario that it fixes. */
  readonly fixes?: string;
  /** What it is searched by, beside its name and description. */
  readonly tags?: Readonly<Record<'chip' | 'part' | 'symptom', readonly string[]>>;
}

export interface RecentEntry {
  readonly path: string;
  readonly name: string;
  readonly hasDraft: boolean;
}

export interface FileChange {
  /** A scenario that was opened, or a file that `readNamed` gave. */
  readonly path: string;
  /** An opened scenario's new text. */
  readonly text?: string;
}

export interface PortOptions {
  readonly baud?: number;
  /** The device only prints a log, so it is never sent the bridge's stop. */
  readonly text?: boolean;
}

/** A file that only grows. What was appended before a crash stays. */
export interface RecordingFile {
  readonly path: string;
  append(data: string | Uint8Array): Promise<void>;
  close(): Promise<void>;
  read(): Promise<Uint8Array>;
}

export type MenuCommand =
  | 'new'
  | 'open'
  | 'gallery'
  | 'save'
  | 'save-as'
  | 'export-picture'
  | 'export-report'
  | 'play-pause'
  | 'step-event'
  | 'step-turn'
  | 'stop'
  | 'theme'
  | 'shortcuts';

/** A call that fails rejects with an InputError. One that asks the user gives undefined if they cancel. */
export interface Host {
  readonly kind: 'electron' | 'browser';
  /** The scenario to start on, and the command line's `--set` values for it. `isFirst`: there is none to return to. */
  start(): Promise<{ scenario: OpenedScenario; settings: string[]; isFirst?: boolean }>;
  /** A reload, or a later start, returns to this scenario. */
  remember(path: string): Promise<void>;
  /** A design to start from, with no file yet. */
  newDesign(): Promise<OpenedScenario>;
  gallery(): Promise<GalleryEntry[]>;
  /** The user's own files, and any scenario with a draft. Newest first. */
  recent(): Promise<RecentEntry[]>;
  /**
   * Opens a path from `gallery`, `recent` or an earlier OpenedScenario, or a C file on disk that
   * `readNamed` gave. No other path is served.
   */
  open(path: string): Promise<OpenedScenario>;
  /** Asks the user for a scenario, a firmware file or a sketch's folder. Call it from a click or a key press. */
  pick(kind?: Pickable): Promise<OpenedScenario | undefined>;
  /** Asks for a folder that the scenario at `path` may then name, and gives the reference to write. */
  pickFolder(path: string): Promise<string | undefined>;
  /** Opens a scenario that was dropped on the page. */
  openDropped(file: File): Promise<OpenedScenario>;
  /** Opens a dropped firmware file or sketch's folder, in a scenario that has no file yet. */
  openFirmware(upload: Upload): Promise<OpenedScenario>;
  /**
   * `Files.resolve` and `Files.read` in one. It serves bundled files, attachments, and what `from`
   * named on disk when the user opened it or edited it elsewhere.
   */
  readNamed(reference: string, from: string): Promise<ServedFile>;
  /** A sketch's storage. */
  readFolder(path: string): Promise<Folder | undefined>;
  /** Compiles a sketch that `readNamed` gave. `id` names the work in `progress$` and `cancel`. */
  build(id: number, request: BuildRequest): Promise<Built>;
  /** Works out a scenario for the firmware that the one at `path` names as `reference`. */
  discover(
    id: number,
    path: string,
    reference: string,
    overrides: Overrides,
    edits: Readonly<Record<string, string>>,
  ): Promise<Built>;
  cancel(id: number): Promise<void>;
  readonly progress$: Observable<{ id: number; step: string }>;
  /**
   * Keeps a dropped picture, capture or firmware file with a scenario, and gives the reference to write
   * in its text. `readNamed` serves it from then on, and a save puts it beside the scenario.
   */
  attach(path: string, name: string, bytes: Uint8Array): Promise<string>;
  /** Saves atomically and forgets the draft. For a read-only scenario it is `saveAs`. */
  save(
    scenario: Pick<OpenedScenario, 'path' | 'readOnly'>,
    text: string,
  ): Promise<OpenedScenario | undefined>;
  /** Asks where to save. The result's text has its relative paths adjusted to the new folder. */
  saveAs(path: string, text: string): Promise<OpenedScenario | undefined>;
  /** Call it on every edit. Undefined, or the text on disk, forgets the draft. */
  keepDraft(path: string, text: string | undefined): Promise<void>;
  /** A native dialog, or the browser's download. False if the user cancels. */
  exportFile(name: string, data: string | Uint8Array): Promise<boolean>;
  /** A native dialog, or in a browser a new file in the folder where the server was started. */
  record(name: string): Promise<RecordingFile | undefined>;
  listPorts(): Promise<PortInfo[]>;
  /** A serial port by its path, or `EMULATED_PORT`. When the page goes away, the host stops the rotor and closes it. */
  port(name: string, options?: PortOptions): Port;
  /** Changes by other programs. The page's own saves are not reported. */
  readonly changes$: Observable<FileChange>;
  /** Electron's menus. A key that the page handles with `preventDefault` does not come again here. */
  readonly menu$: Observable<MenuCommand>;
  /** Emits if the server goes away. Every call fails from then on. */
  readonly lost$: Observable<void>;
}

/** The calls that differ between a native window and a browser's tab. */
export type Dialogs = Pick<
  Host,
  'pick' | 'pickFolder' | 'openDropped' | 'openFirmware' | 'saveAs' | 'exportFile'
>;

function nativeDialogs(call: Call, openDropped: Host['openDropped']): Dialogs {
  return {
    pick: (kind = 'scenario') => call('pick', kind),
    pickFolder: (path) => call('pickFolder', path),
    openDropped,
    openFirmware: ({ dropped }) => openDropped(dropped!),
    saveAs: (path, text) => call('saveAs', path, text, undefined),
    exportFile: (name, data) => call('exportFile', name, data),
  };
}

/** Connects to Electron's preload where there is one, else to the server that served this page. */
export async function connectHost(askWhere: AskWhere): Promise<Host> {
  const native = electronLink();
  const link: Link = native ?? (await socketLink());
  const { call, notices$ } = link;
  const dialogs = native ? nativeDialogs(call, native.openDropped) : browserDialogs(call, askWhere);
  const notices = <Type extends Notice['type']>(type: Type): Observable<Extract<Notice, { type: Type }>> =>
    notices$.pipe(filter((notice): notice is Extract<Notice, { type: Type }> => notice.type === type));

  return {
    kind: native ? 'electron' : 'browser',
    ...dialogs,
    start: () => call('start'),
    remember: (path) => call('remember', path),
    newDesign: () => call('newDesign'),
    readFolder: (path) => call('readFolder', path),
    build: (id, request) => call('build', id, request),
    discover: (...given) => call('discover', ...given),
    cancel: (id) => call('cancel', id),
    progress$: notices('progress'),
    gallery: () => call('gallery'),
    recent: () => call('recent'),
    open: (path) => call('open', path),
    readNamed: (reference, from) => call('readNamed', reference, from),
    attach: (path, name, bytes) => call('attach', path, name, bytes),
    save: ({ path, readOnly }, text) => (readOnly ? dialogs.saveAs(path, text) : call('save', path, text)),
    keepDraft: (path, text) => call('keepDraft', path, text),
    async record(name) {
      const path = await call('startRecording', name);
      if (path === undefined) return undefined;
      return {
        path,
        append: (data) => call('appendRecording', path, data),
        close: () => call('closeRecording', path),
        read: () => call('readRecording', path),
      };
    },
    listPorts: () => call('listPorts'),
    port: (name, options = {}) => hostPort(link, name, options),
    changes$: notices('changed').pipe(map(({ path, text }) => ({ path, text }))),
    menu$: notices('menu').pipe(map(({ command }) => command)),
    lost$: notices('lost').pipe(map(() => undefined)),
  };
}
