import { decode, encode } from 'fast-png';
import { InputError } from '../../errors.js';
import type { Bitmap } from './bitmap.js';
import { asciiAt, checkSize, exifOrientation, still, viewOf, type Decoded } from './source.js';

const SIGNATURE_BYTES = 8;
const CHUNK_FRAME_BYTES = 12;
const PALETTE_TYPE = 3;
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

export function readPng(bytes: Uint8Array): Decoded {
  const header = viewOf(bytes);
  checkSize(header.getUint32(16), header.getUint32(20));
  if (bytes[24] < 8 && bytes[28] !== 0) {
    throw new InputError(
      'is an interlaced PNG with fewer than 8 bits a sample, which cannot be read.',
      'Save it without interlacing.',
    );
  }
  const chunks = chunksOf(bytes);
  const body = (name: string): Uint8Array | undefined => chunks.find((chunk) => chunk.name === name)?.body;

  // The decoder gets the pixels alone, so that an odd profile or comment cannot stop it.
  const bare = new Uint8Array(bytes.length);
  let length = 0;
  for (const part of [
    bytes.subarray(0, SIGNATURE_BYTES),
    ...chunks.filter(({ name }) => NEEDED_CHUNKS.includes(name)).map(({ whole }) => whole),
  ]) {
    bare.set(part, length);
    length += part.length;
  }
  const { width, height, depth, channels, data, palette } = decode(bare, { checkCrc: true });
  const isIndexed = bytes[25] === PALETTE_TYPE;
  if (isIndexed && !palette) throw new Error('its palette is missing');

  const clear = body('tRNS');
  const clearSamples =
    clear && !isIndexed && clear.length >= 2 * channels
      ? Array.from({ length: channels }, (_, index) => viewOf(clear).getUint16(2 * index))
      : undefined;
  const top = isIndexed ? 255 : 2 ** depth - 1;
  const stride = depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;
  const sample = (y: number, index: number): number =>
    depth < 8
      ? (data[y * stride + ((index * depth) >> 3)] >> (8 - depth - ((index * depth) & 7))) & (2 ** depth - 1)
      : data[y * stride + index];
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
            ? (palette![first]?.[color] ?? 0)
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
