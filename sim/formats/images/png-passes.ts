// What the PNG decoder lacks: a limit on what it inflates, and interlacing under 8 bits a sample.
import { decode } from 'fast-png';
import { Unzlib, zlibSync } from 'fflate';
import { packedSample, viewOf } from './source.js';

/** Adam7: each pass's first column and row, and its steps. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
const PIECE_BYTES = 1 << 14;
/** The signature and the header chunk, and then the length and name of a data chunk. */
const [HEADER_END, DATA_START] = [33, 41];
const [IDAT, IEND] = [0x49444154, 0x49454e44];

/** Inflates piece by piece, and throws once there is more than `mostBytes`. */
export function inflateWithin(
  bodies: readonly Uint8Array[],
  mostBytes: number,
  take?: (piece: Uint8Array, at: number) => void,
): void {
  let length = 0;
  const inflater = new Unzlib((piece) => {
    if (length + piece.length > mostBytes) throw new Error('it holds more data than pixels');
    take?.(piece, length);
    length += piece.length;
  });
  for (const body of bodies) {
    for (let at = 0; at < body.length; at += PIECE_BYTES) inflater.push(body.subarray(at, at + PIECE_BYTES));
  }
  inflater.push(new Uint8Array(0), true);
}

/** Undoes one pass's row filters, by handing it to the decoder as a plain grey picture. */
function unfilter(file: Uint8Array, rows: Uint8Array, rowBytes: number): ArrayLike<number> {
  const body = zlibSync(rows, { level: 0 });
  const png = new Uint8Array(DATA_START + body.length + 16);
  png.set(file.subarray(0, HEADER_END));
  png.set([8, 0, 0, 0, 0], 24);
  png.set(body, DATA_START);
  const words = {
    16: rowBytes,
    20: rows.length / (rowBytes + 1),
    [HEADER_END]: body.length,
    [HEADER_END + 4]: IDAT,
    [png.length - 8]: IEND,
  };
  for (const [at, word] of Object.entries(words)) viewOf(png).setUint32(Number(at), word);
  return decode(png).data;
}

/** A byte for each pixel of an interlaced picture with 1, 2 or 4 bits a pixel. */
export function readPasses(
  file: Uint8Array,
  bodies: readonly Uint8Array[],
  width: number,
  height: number,
  depth: number,
): Uint8Array {
  const passes = PASSES.map(([left, top, across, down]) => {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * depth) / 8) };
  }).filter(({ columns, rows }) => columns > 0 && rows > 0);
  const filtered = new Uint8Array(passes.reduce((sum, { rows, rowBytes }) => sum + rows * (rowBytes + 1), 0));
  let filled = 0;
  inflateWithin(bodies, filtered.length, (piece, at) => {
    filtered.set(piece, at);
    filled = at + piece.length;
  });
  if (filled < filtered.length) throw new RangeError();

  const pixels = new Uint8Array(width * height);
  let at = 0;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    const data = unfilter(file, filtered.subarray(at, (at += rows * (rowBytes + 1))), rowBytes);
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++)
        pixels[(top + y * down) * width + left + x * across] = packedSample(data, y * rowBytes, x, depth);
    }
  }
  return pixels;
}
