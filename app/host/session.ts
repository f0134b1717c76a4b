// The host's side of one page. Electron and the server both pass the page's calls to it.
import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { problemOf } from '../../renderer/engine/problem.js';
import type { NamedFile } from '../../renderer/engine/protocol.js';
import type { Host, OpenedScenario } from '../../renderer/host.js';
import type { Answer, Calls, Notice, Pickable } from '../../renderer/host/calls.js';
import { InputError } from '../../sim/core/errors.js';
import { SCENARIO_FILE } from '../../sim/formats/files.js';
import { makeFolder, writeOutput } from '../node/output-file.js';
import { ARGUMENTS, path } from './arguments.js';
import { Builds } from './builds.js';
import { gallery } from './gallery.js';
import { startingDesign } from './new-designs.js';
import { freeName, isInside } from './paths.js';
import { listPorts, Ports } from './ports.js';
import { Recordings } from './recordings.js';
import { referencesInSettings } from './references.js';
import { SaveFolders } from './save-folders.js';
import { isFirmware, Scenarios } from './scenarios.js';
import type { Store } from './store.js';
import { placeUpload, requireFirmware } from './uploads.js';

export interface HostOptions {
  /** The scenario or firmware to start on. */
  readonly path: string;
  readonly settings: readonly string[];
  /** Where new files go, unless the user picks a place. */
  readonly folder: string;
  readonly store: Store;
  /** Nothing was asked for, so the scenario that was last open comes before `path`. */
  readonly resumes?: boolean;
}

/** What a page last showed, for the page that takes its place after a reload. */
const shown = new WeakMap<HostOptions, string>();

/** Each gives the path that the user chose, if any. */
export interface NativeDialogs {
  askToOpen(folder: string, kind?: Pickable): Promise<string | undefined>;
  askToSave(suggestion: string): Promise<string | undefined>;
}

async function answer(action: () => unknown): Promise<Answer> {
  try {
    return { value: await action() };
  } catch (error) {
    if (error instanceof InputError) return { failure: problemOf(error) };
    return { failure: { problem: error instanceof Error ? error.message : String(error) } };
  }
}

export class HostSession {
  private readonly scenarios: Scenarios;
  private readonly builds: Builds;
  private readonly ports: Ports;
  private readonly recordings = new Recordings();

  constructor(
    private readonly options: HostOptions,
    notify: (notice: Notice) => void,
    private readonly dialogs?: NativeDialogs,
  ) {
    this.scenarios = new Scenarios(options.store, (change) => notify({ type: 'changed', ...change }));
    this.builds = new Builds(this.scenarios, notify);
    this.ports = new Ports(notify);
  }

  /** Checks a call from the page and makes it. It never rejects. */
  call(callName: unknown, args: unknown): Promise<Answer> {
    return answer(() => {
      if (typeof callName !== 'string' || !Object.hasOwn(ARGUMENTS, callName))
        throw new InputError('The host has no such call.');
      const checked = ARGUMENTS[callName as keyof Calls].safeParse(args);
      if (!checked.success)
        throw new InputError(`The host refused "${callName}".`, checked.error.issues[0].message);
      return (this.calls[callName as keyof Calls] as (...values: unknown[]) => unknown)(...checked.data);
    });
  }

  /** Opens a file whose path comes from the operating system, not from the page. */
  openDropped(dropped: unknown): Promise<Answer> {
    return answer(() => {
      const checked = path.safeParse(dropped);
      if (!checked.success)
        throw new InputError('That is not a file on a disk.', 'Save it first, then drop it.');
      return this.scenarios.openChosen(checked.data);
    });
  }

  /** The page has gone: stops every rotor, and closes ports and files. */
  async close(): Promise<void> {
    this.scenarios.close();
    this.builds.cancelAll();
    await this.ports.closeAll();
    this.recordings.closeAll();
  }

  private readonly calls: Calls = {
    start: async () => this.start(),
    remember: async (file) => {
      this.scenarios.requireOpened(file);
      shown.set(this.options, file);
      this.options.store.remember({ path: file });
    },
    newDesign: async () => this.scenarios.openNew('my-spinner.yaml', await startingDesign(), randomUUID()),
    gallery: async () => gallery(),
    recent: async () => this.scenarios.recent(),
    open: async (file) => this.scenarios.open(file),
    pick: async (kind) => {
      const chosen = await this.dialogs?.askToOpen(this.options.folder, kind);
      return chosen === undefined ? undefined : this.scenarios.openChosen(chosen);
    },
    openUploaded: async (fileName, content) =>
      this.scenarios.openUploaded(fileName, content, this.options.folder),
    openUploadedFirmware: async (files) => {
      requireFirmware(files);
      const firmware = this.place(files);
      return {
        ...this.scenarios.openFirmware(firmware),
        isCopy: isInside(this.options.store.folder, firmware),
      };
    },
    pickFolder: async (file) => {
      const chosen = await this.dialogs?.askToOpen(
        this.scenarios.homeOf(file) ?? this.options.folder,
        'folder',
      );
      return chosen && this.scenarios.grant(file, chosen);
    },
    placeUploadedFolder: async (file, files) => this.scenarios.grant(file, this.place(files)),
    readFolder: async (folder) => this.scenarios.readFolder(folder),
    build: async (work, request) => this.builds.build(work, request),
    discover: async (...given) => this.builds.discover(...given),
    cancel: async (work) => this.builds.cancel(work),
    readNamed: async (reference, from) => this.scenarios.readNamed(reference, from),
    attach: async (file, fileName, content) => this.scenarios.attach(file, fileName, content),
    keepDraft: async (file, draft) => this.scenarios.keepDraft(file, draft),
    save: async (file, content) => this.scenarios.save(file, content),
    saveAs: (...given) => this.saveAs(...given),
    lookInFolder: async (file, folder) => this.saveFolders(file).describe(folder),
    suggestPath: async (file) => this.suggestPath(file),
    exportFile: async (fileName, content) => {
      const chosen = await this.dialogs?.askToSave(join(this.options.folder, fileName));
      if (chosen !== undefined) writeOutput(this.scenarios.writable(chosen), content, this.scenarios.inputs);
      return chosen !== undefined;
    },
    startRecording: async (fileName) => {
      const suggestion = join(this.options.folder, freeName(this.options.folder, fileName));
      const chosen = this.dialogs ? await this.dialogs.askToSave(suggestion) : suggestion;
      if (chosen === undefined) return undefined;
      const file = join(dirname(chosen), freeName(dirname(chosen), basename(chosen)));
      this.recordings.start(file);
      return file;
    },
    appendRecording: async (file, content) => this.recordings.append(file, content),
    closeRecording: async (file) => this.recordings.close(file),
    readRecording: async (file) => this.recordings.read(file),
    listPorts,
    openPort: (portId, device, options) => this.ports.open(portId, device, options),
    writePort: async (portId, content) => this.ports.write(portId, content),
    closePort: (portId) => this.ports.close(portId),
  };

  private start(): Awaited<ReturnType<Host['start']>> {
    const { options, scenarios } = this;
    const { settings, store, resumes } = options;
    const last = shown.get(options) ?? (resumes ? store.last.path : undefined);
    const first = (): OpenedScenario => scenarios.openStart(options.path, referencesInSettings(settings));
    try {
      if (last !== undefined) {
        // What the settings name stays granted.
        if (settings.length > 0) first();
        return { scenario: scenarios.open(last), settings: [] };
      }
    } catch (error) {
      // It has gone, so the start is as usual.
      if (!(error instanceof InputError)) throw error;
    }
    return { scenario: first(), settings: [...settings], isFirst: resumes && last === undefined };
  }

  private place(files: readonly NamedFile[]): string {
    return placeUpload(files, [this.options.folder, ...this.scenarios.knownFolders], this.options.store);
  }

  private suggestPath(file: string): string {
    const folder = this.scenarios.homeOf(file) ?? this.options.folder;
    return join(folder, freeName(folder, basename(file)));
  }

  private saveFolders(file: string): SaveFolders {
    const { options, scenarios } = this;
    return new SaveFolders([dirname(this.suggestPath(file)), options.folder, ...scenarios.knownFolders]);
  }

  private async saveAs(
    file: string,
    content: string,
    typed: string | undefined,
    typedFolder = '.',
  ): Promise<OpenedScenario | undefined> {
    const suggestion = this.suggestPath(file);
    if (typed === undefined) {
      const chosen = await this.dialogs?.askToSave(suggestion);
      return chosen === undefined ? undefined : this.scenarios.save(file, content, chosen);
    }
    const hasEnding = isFirmware(file) ? isFirmware(typed) : SCENARIO_FILE.test(typed);
    const folder = this.saveFolders(file).require(typedFolder);
    const target = join(folder, hasEnding ? typed : `${typed}${isFirmware(file) ? '.c' : '.yaml'}`);
    if (existsSync(target) && target !== file)
      throw new InputError(`"${target}" exists already.`, 'Choose another name.');
    makeFolder(dirname(this.scenarios.writable(target)));
    return this.scenarios.save(file, content, target);
  }
}
