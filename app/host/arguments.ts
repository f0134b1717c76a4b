// What each of the page's calls may be given.
import * as z from 'zod';
import type { Calls } from '../../renderer/host/calls.js';
import { OPTIMIZATIONS } from '../../sim/formats/files.js';

const MAX_TEXT_LENGTH = 16 * 1024 * 1024;
const MAX_UPLOADED_FILES = 5000;

export const path = z
  .string()
  .min(1)
  .max(4096)
  .regex(/^[^\0]+$/);
const name = z
  .string()
  .max(200)
  .regex(/^[^./\\:\p{Cc}][^/\\:\p{Cc}]*$/u, 'Give a name with no folder, and no dot in front.');
const text = z.string().max(MAX_TEXT_LENGTH);
const bytes = z.instanceof(Uint8Array);
const data = z.union([z.string(), bytes]);
const id = z.int();
/** JSON has null for undefined. */
const optional = <Value>(value: z.ZodType<Value>): z.ZodType<Value | undefined> =>
  value.nullish().transform((given) => given ?? undefined);

const edits = z.record(path, text);
const uploaded = z.object({
  path: path.refine((given) => given.split('/').every((part) => name.safeParse(part).success)),
  bytes,
});
const upload = z.array(uploaded).min(1).max(MAX_UPLOADED_FILES);
const buildRequest = z.object({
  sketch: path,
  libraries: z.array(path),
  defines: z.record(z.string().regex(/^[A-Za-z_]\w*$/), z.union([z.string(), z.number(), z.boolean()])),
  chip: z.string().optional(),
  clockHz: z.number().positive().optional(),
  optimize: z.enum(OPTIMIZATIONS).optional(),
  edits: edits.optional(),
});

export const ARGUMENTS: { [Name in keyof Calls]: z.ZodType<Parameters<Calls[Name]>> } = {
  start: z.tuple([]),
  gallery: z.tuple([]),
  recent: z.tuple([]),
  open: z.tuple([path]),
  pick: z.tuple([z.enum(['scenario', 'firmware', 'folder']).optional()]),
  pickFolder: z.tuple([path]),
  placeUploadedFolder: z.tuple([path, upload]),
  remember: z.tuple([path]),
  newDesign: z.tuple([]),
  openUploadedFirmware: z.tuple([upload]),
  readFolder: z.tuple([path]),
  build: z.tuple([id, buildRequest]),
  discover: z.tuple([id, path, path, z.record(z.string(), z.unknown()), edits]),
  cancel: z.tuple([id]),
  openUploaded: z.tuple([name, bytes]),
  readNamed: z.tuple([path, path]),
  attach: z.tuple([path, name, bytes]),
  keepDraft: z.tuple([path, optional(text)]),
  save: z.tuple([path, text]),
  saveAs: z.tuple([path, text, optional(name), path.optional()]),
  suggestPath: z.tuple([path]),
  lookInFolder: z.tuple([path, path]),
  exportFile: z.tuple([name, data]),
  startRecording: z.tuple([
    name.regex(
      /\.(jsonl|csv|log|txt|bin|rec)$/,
      'A recording ends in .jsonl, .csv, .log, .txt, .bin or .rec.',
    ),
  ]),
  appendRecording: z.tuple([path, data]),
  closeRecording: z.tuple([path]),
  readRecording: z.tuple([path]),
  listPorts: z.tuple([]),
  openPort: z.tuple([
    id,
    path,
    z.strictObject({ baud: z.int().min(1).max(100_000_000).optional(), text: z.boolean().optional() }),
  ]),
  writePort: z.tuple([id, bytes]),
  closePort: z.tuple([id]),
};
