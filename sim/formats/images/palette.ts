// Median cut at 7 bits a channel. The GIF libraries work at 5, which turns a faint glow into bands.
import type { Bitmap } from './bitmap.js';

const COLORS = 256;
const BITS = 7;

const keyAt = (data: Bitmap['data'], at: number): number =>
  ((data[at] >> 1) << (2 * BITS)) | ((data[at + 1] >> 1) << BITS) | (data[at + 2] >> 1);
const channelOf = (key: number, channel: number): number =>
  ((key >> (BITS * (2 - channel))) & (2 ** BITS - 1)) * 2;

interface Box {
  readonly keys: number[];
  readonly means: number[];
  /** The squared error along each channel. */
  readonly errors: number[];
}

export class Palette {
  /** As 0xRRGGBB. */
  readonly colors: number[] = Array.from({ length: COLORS }, () => 0);
  private readonly indexByKey = new Uint8Array(2 ** (3 * BITS));

  constructor(frames: readonly Bitmap[]) {
    const counts = new Uint32Array(this.indexByKey.length);
    const used: number[] = [];
    for (const { data } of frames)
      for (let at = 0; at < data.length; at += 4)
        if (counts[keyAt(data, at)]++ === 0) used.push(keyAt(data, at));

    const boxOf = (keys: number[]): Box => {
      const sum = (term: (key: number) => number): number =>
        keys.reduce((total, key) => total + counts[key] * term(key), 0);
      const means = [0, 1, 2].map((channel) => sum((key) => channelOf(key, channel)) / sum(() => 1));
      return {
        keys,
        means,
        errors: means.map((mean, channel) => sum((key) => (channelOf(key, channel) - mean) ** 2)),
      };
    };
    const worstOf = ({ errors }: Box): number => Math.max(...errors);
    const boxes = [boxOf(used)];
    while (boxes.length < COLORS && worstOf(boxes[0]) > 0) {
      const box = boxes.shift()!;
      const channel = box.errors.indexOf(worstOf(box));
      const isLow = (key: number): boolean => channelOf(key, channel) <= box.means[channel];
      boxes.push(boxOf(box.keys.filter(isLow)), boxOf(box.keys.filter((key) => !isLow(key))));
      boxes.sort((a, b) => worstOf(b) - worstOf(a));
    }
    boxes.forEach(({ keys, means }, index) => {
      this.colors[index] = means.reduce((rgb, mean) => (rgb << 8) | Math.round((mean * 255) / 254), 0);
      for (const key of keys) this.indexByKey[key] = index;
    });
  }

  indicesOf({ data }: Bitmap): Uint8Array {
    const indices = new Uint8Array(data.length / 4);
    for (let pixel = 0; pixel < indices.length; pixel++)
      indices[pixel] = this.indexByKey[keyAt(data, 4 * pixel)];
    return indices;
  }
}
