// A message on the WebSocket: the length of a JSON text, the text, then the bytes of each array in it.

/** The largest file that a scenario may name, with room for the rest of the message. */
export const MAX_FRAME_BYTES = 257 * 1024 * 1024;

export function encodeFrame(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  // A replacer would come too late: JSON.stringify first turns Node's Buffer into a list of numbers.
  const lift = (value: unknown): unknown => {
    if (value instanceof Uint8Array) {
      arrays.push(value);
      return { $bytes: value.length };
    }
    if (Array.isArray(value)) return value.map(lift);
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, lift(child)]));
  };
  const json = JSON.stringify(lift(message));
  const pieces = [new TextEncoder().encode(json), ...arrays];
  const frame = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 4));
  new DataView(frame.buffer).setUint32(0, pieces[0].length);
  let offset = 4;
  for (const piece of pieces) {
    frame.set(piece, offset);
    offset += piece.length;
  }
  return frame;
}

/** Throws where the bytes are not a frame. */
export function decodeFrame(frame: Uint8Array): unknown {
  let offset = 4;
  const take = (length: number): Uint8Array => {
    if (!Number.isInteger(length) || length < 0 || offset + length > frame.length)
      throw new RangeError('The frame is cut short.');
    return new Uint8Array(frame.subarray(offset, (offset += length)));
  };
  const json = take(new DataView(frame.buffer, frame.byteOffset, frame.length).getUint32(0));
  return JSON.parse(new TextDecoder().decode(json), (_key, value) =>
    value?.$bytes === undefined ? value : take(value.$bytes),
  );
}
