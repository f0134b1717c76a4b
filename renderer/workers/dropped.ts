// Tells what a dropped file is, and checks it before it gets into a scenario.
import { isRecording } from '../../hw-bridge/recording.js';
import { CaptureReader } from '../../sim/formats/capture.js';
import { captureScenario } from '../../sim/formats/captures/scenario.js';
import { summarizeCapture, type CaptureSummary } from '../../sim/formats/captures/summary.js';
import type { CaptureOptions } from '../../sim/formats/captures/types.js';
import { isPicture, readPicture } from '../../sim/formats/images/picture.js';
import { isSimso, MAX_SIMSO_LENGTH, simsoToYaml } from '../../sim/formats/simso.js';
import { decodeText } from '../../sim/formats/text.js';
import { C_FILE, SCENARIO_FILE } from '../../sim/formats/files.js';
import { bareCode } from '../../sim/scenario/source-text/c-text.js';

const HEAD_BYTES = 4096;
/** A larger capture is kept as its edges alone, as a scenario reads its capture on every edit. */
const MAX_KEPT_CAPTURE_BYTES = 1 << 20;

export interface Attachment {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export type Inspected =
  | { readonly kind: 'scenario' | 'recording' | 'capture' | 'sketch' }
  | { readonly kind: 'task-set'; readonly yaml: string }
  | ({ readonly kind: 'picture' | 'table' | 'firmware' | 'hex' | 'elf' } & Attachment);

export interface ReadCapture extends Attachment {
  readonly summary: CaptureSummary;
  /** What reading the attachment takes. */
  readonly options: CaptureOptions;
  /** A scenario of its own. */
  readonly yaml: string;
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

const defines = (code: string, name: string): boolean =>
  new RegExp(`\\b${name}\\s*\\([^()]*\\)\\s*\\{`).test(code);

export async function readCapture(file: File, given: CaptureOptions): Promise<ReadCapture> {
  const reader = new CaptureReader(file.name, given);
  const pieces = file.stream().getReader();
  for (let piece = await pieces.read(); !piece.done; piece = await pieces.read()) reader.push(piece.value);
  const capture = reader.end();
  const summary = summarizeCapture(capture, given.magnets ?? 1);
  const isKept = file.size <= MAX_KEPT_CAPTURE_BYTES || capture.form === 'serial log';
  const name = isKept ? file.name : file.name.replace(/(\.\w+)?$/, '-edges.csv');
  const options = isKept ? given : { magnets: given.magnets };
  const stamps = (): string[] =>
    capture.edgeSeconds.map((seconds) => (1e6 * (seconds - capture.edgeSeconds[0])).toFixed(3));
  const bytes = isKept
    ? await bytesOf(file)
    : new TextEncoder().encode(['timestamp_us', ...stamps(), ''].join('\n'));
  return { name, bytes, summary, options, yaml: captureScenario(name, summary, options) };
}

export async function inspectFile(file: File): Promise<Inspected> {
  const { name } = file;
  const head = await bytesOf(file.slice(0, HEAD_BYTES));
  if (isPicture(head) || file.type.startsWith('image/') || /\.(webp|heic|avif|tiff?)$/i.test(name)) {
    const bytes = await bytesOf(file);
    readPicture(bytes, name);
    return { kind: 'picture', name, bytes };
  }
  if (/\.(bin|raw)$/i.test(name)) return { kind: 'table', name, bytes: await bytesOf(file) };
  if (/\.elf$/i.test(name)) return { kind: 'elf', name, bytes: await bytesOf(file) };
  if (/\.sr$/i.test(name)) return { kind: 'capture' };
  const start = decodeText(head, name);
  if (isRecording(start)) return { kind: 'recording' };
  if (SCENARIO_FILE.test(name)) return { kind: 'scenario' };
  if (isSimso(start)) {
    const text = decodeText(await bytesOf(file.slice(0, 4 * MAX_SIMSO_LENGTH + 4)), name);
    return { kind: 'task-set', yaml: simsoToYaml(text, name) };
  }
  if (/\.i?hex$/i.test(name)) return { kind: 'hex', name, bytes: await bytesOf(file) };
  if (!C_FILE.test(name)) return { kind: 'capture' };
  const bytes = await bytesOf(file);
  const code = bareCode(decodeText(bytes, name));
  // The C subset has a setup() too, but no main().
  const isProgram = defines(code, 'main') || (!/\.c$/i.test(name) && defines(code, 'setup'));
  if (isProgram && /\.(ino|pde|c|cc|cpp|cxx)$/i.test(name)) return { kind: 'sketch' };
  const hasFunction = /\bvoid\s+\w+\s*\([^()]*\)\s*\{/.test(code);
  return { kind: hasFunction && !/\.(h\w*|inc)$/i.test(name) ? 'firmware' : 'table', name, bytes };
}
