// A browser tells no paths, so the server works out where a file lies, and where a typed name goes.
import { InputError } from '../../sim/core/errors.js';
import type { NamedFile } from '../engine/protocol.js';
import type { Dialogs, OpenedScenario } from '../host.js';
import { ENDINGS, type Call, type SaveFolder } from './calls.js';
import { chooseFile, chooseFolder, uploadOf, type Upload } from './choose-file.js';

const MAX_SCENARIO_BYTES = 16 * 1024 * 1024;
const DOWNLOAD_LIFE_MS = 60_000;
const MAX_UPLOAD_BYTES = 200 * 1024 * 1024;

export interface SaveQuestion {
  readonly start: SaveFolder;
  readonly suggestion: string;
  /** Both reject where the folder or the name will not do. */
  look(folder: string): Promise<SaveFolder>;
  save(name: string, folder?: string): Promise<OpenedScenario | undefined>;
}

/** Asks until a save succeeds, or the user cancels. */
export type AskWhere = (question: SaveQuestion) => Promise<OpenedScenario | undefined>;

async function read(upload: Upload): Promise<NamedFile[]> {
  const files = await upload.list();
  if (files.length === 0) throw new InputError('That folder is empty.', 'Choose another.');
  if (files.reduce((sum, { file }) => sum + file.size, 0) > MAX_UPLOAD_BYTES)
    throw new InputError(
      'That is over 200 MB.',
      'Name it in a scenario, and open that with "spintwin ui FILE".',
    );
  return Promise.all(
    files.map(async ({ path, file }) => ({ path, bytes: new Uint8Array(await file.arrayBuffer()) })),
  );
}

export function browserDialogs(call: Call, askWhere: AskWhere): Dialogs {
  const openFirmware: Dialogs['openFirmware'] = async (upload) =>
    call('openUploadedFirmware', await read(upload));
  const openDropped: Dialogs['openDropped'] = async (file) => {
    if (file.size > MAX_SCENARIO_BYTES) {
      throw new InputError(`"${file.name}" is too large for a scenario.`, 'Check that it is the right file.');
    }
    return call('openUploaded', file.name, new Uint8Array(await file.arrayBuffer()));
  };
  return {
    openDropped,
    openFirmware,
    async pick(kind = 'scenario') {
      if (kind === 'folder') return chooseFolder().then((folder) => folder && openFirmware(folder));
      const file = await chooseFile(ENDINGS[kind].map((ending) => `.${ending}`).join());
      return file && (kind === 'scenario' ? openDropped(file) : openFirmware(uploadOf(file)));
    },
    async pickFolder(path) {
      const folder = await chooseFolder();
      return folder && call('placeUploadedFolder', path, await read(folder));
    },
    async saveAs(path, text) {
      const [, folder, suggestion] = /^(.*[/\\])(.*)$/.exec(await call('suggestPath', path))!;
      const look: SaveQuestion['look'] = (wanted) => call('lookInFolder', path, wanted || '.');
      const save: SaveQuestion['save'] = (name, chosen = folder) => call('saveAs', path, text, name, chosen);
      return askWhere({ start: await look(folder), suggestion, look, save });
    },
    async exportFile(name, data) {
      const href = URL.createObjectURL(new Blob([data as BlobPart], { type: 'application/octet-stream' }));
      Object.assign(document.createElement('a'), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
      return true;
    },
  };
}
