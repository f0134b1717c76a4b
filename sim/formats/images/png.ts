import { decode, encode } from 'fast-png';
import type { Bitmap } from './bitmap.js';
import { inflateWithin, readPasses } from './png-passes.js';
import { packedSample, asciiAt, checkSize, exifOrientation, still, viewOf, type Decoded } from './source.js';

const SIGNATURE_BYTES = 8;
const CHUNK_FRAME_BYTES = 12;
const PALETTE_TYPE = 3;
const CHANNELS_BY_TYPE = [1, 0, 3, 1, 2, 0, 4];
const NEEDED_CHUNKS = ['IHDR', 'PLTE', 'IDAT', 'IEND'];

/** Each chunk whole, with its length, name and checksum. */
function chunksOf(bytes: Uint8Array): { name: string; whole: Uint8Array; body: Uint8Array }[] {
  const chunks = [];
  for (let at = SIGNATURE_BYTES, name = ''; name !== 'IEND';) {
    const end = at + CHUNK_FRAME_BYTES + viewOf(bytes).getUint32(at);
    if (end > bytes.length) throw new RangeError();
    name = asciiAt(bytes, at + 4, 4);
    chunks.push({ name, whole: bytes.subarray(at, end), body: bytes.subarray(at + 8, end - 4) });
    at = end;
  }
  return chunks;
}

type Chunk = ReturnType<typeof chunksOf>[number];

/** The decoder gets the pixels alone, so that an odd profile or comment cannot stop it. */
function decodeBare(bytes: Uint8Array, chunks: readonly Chunk[]): ArrayLike<number> {
  const bare = new Uint8Array(bytes.length);
  let length = 0;
  for (const part of [
    bytes.subarray(0, SIGNATURE_BYTES),
    ...chunks.filter(({ name }) => NEEDED_CHUNKS.includes(name)).map(({ whole }) => whole),
  ]) {
    bare.set(part, length);
    length += part.length;
  }
  return decode(bare, { checkCrc: true }).data;
}

export function readPng(bytes: Uint8Array): Decoded {
  const [width, height] = [16, 20].map((at) => viewOf(bytes).getUint32(at));
  checkSize(width, height);
  const chunks = chunksOf(bytes);
  const body = (name: string): Uint8Array | undefined => chunks.find((chunk) => chunk.name === name)?.body;
  const [depth, channels, isIndexed] = [bytes[24], CHANNELS_BY_TYPE[bytes[25]], bytes[25] === PALETTE_TYPE];
  const palette = body('PLTE');
  if (!channels || ![1, 2, 4, 8, 16].includes(depth) || (isIndexed && !palette))
    throw new Error('its header is bad');

  const bodies = chunks.filter(({ name }) => name === 'IDAT').map((chunk) => chunk.body);
  const isUnpacked = depth < 8 && bytes[28] !== 0;
  // Twice the pixels' own size leaves room for row filters and interlacing.
  if (!isUnpacked) inflateWithin(bodies, 2 * height * (Math.ceil((width * channels * depth) / 8) + 8));
  const data = isUnpacked ? readPasses(bytes, bodies, width, height, depth) : decodeBare(bytes, chunks);

  const clear = body('tRNS');
  const clearSamples =
    clear && !isIndexed && clear.length >= 2 * channels
      ? Array.from({ length: channels }, (_, index) => viewOf(clear).getUint16(2 * index))
      : undefined;
  const top = isIndexed ? 255 : 2 ** depth - 1;
  const sample = (y: number, index: number): number =>
    depth < 8 && !isUnpacked
      ? packedSample(data, y * Math.ceil((width * depth) / 8), index, depth)
      : data[y * width * channels + index];
  const exif = body('eXIf');

  return still({
    width,
    height,
    top,
    orientation: exif && exifOrientation(exif),
    readRow(y, row) {
      for (let x = 0; x < width; x++) {
        const first = sample(y, x * channels);
        for (let color = 0; color < 3; color++) {
          row[4 * x + color] = isIndexed
            ? (palette![3 * first + color] ?? 0)
            : channels < 3
              ? first
              : sample(y, x * channels + color);
        }
        if (isIndexed) row[4 * x + 3] = clear?.[first] ?? top;
        else if (channels % 2 === 0) row[4 * x + 3] = sample(y, (x + 1) * channels - 1);
        else row[4 * x + 3] = clearSamples?.every((value, color) => value === row[4 * x + color]) ? 0 : top;
      }
    },
  });
}

/** Without alpha, since the pictures have none. */
export function writePng({ width, height, data }: Bitmap): Uint8Array {
  const rgb = new Uint8Array(3 * width * height);
  for (let at = 0, from = 0; at < rgb.length; at += 3, from += 4) {
    rgb[at] = data[from];
    rgb[at + 1] = data[from + 1];
    rgb[at + 2] = data[from + 2];
  }
  return encode({ width, height, data: rgb, channels: 3 });
}
