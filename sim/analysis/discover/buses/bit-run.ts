import type { Picoseconds } from '../../../core/time.js';
import type { ClockedBits } from '../../../wires/protocols/protocol.js';
import { median, steps, thinned } from '../tally.js';
import { countUntil, HIGH, type ByteRun, type Wire } from '../trace.js';

/** The bits that a clock took from a data line, whether an SPI port or the program moved them. */
export class BitRun implements ClockedBits {
  readonly length: number;

  /** Each of `values` holds `width` bits, the first one highest. */
  private constructor(
    readonly data: string,
    readonly clock: string,
    readonly timesPs: readonly Picoseconds[],
    private readonly values: ArrayLike<number>,
    readonly width: 1 | 8,
  ) {
    this.length = timesPs.length * width;
  }

  static ofBytes({ data, clock, timesPs, bytes }: ByteRun): BitRun {
    return new BitRun(data, clock, timesPs, bytes, 8);
  }

  static sampled(data: Wire, clock: string, risesPs: readonly Picoseconds[]): BitRun {
    let [next, level] = [0, data.startLevel];
    const bits = new Uint8Array(risesPs.length);
    for (let bit = 0; bit < bits.length; bit++) {
      while (next < data.timesPs.length && data.timesPs[next] <= risesPs[bit]) level = data.levels[next++];
      bits[bit] = Number(level === HIGH);
    }
    return new BitRun(data.name, clock, risesPs, bits, 1);
  }

  get bitPs(): Picoseconds {
    return median(thinned(steps(this.timesPs))) / this.width;
  }

  bit(index: number): number {
    return this.width === 1 ? this.values[index] : (this.values[index >> 3] >> (7 - (index & 7))) & 1;
  }

  /** `count` bits from `from` on, as a number. */
  word(from: number, count: number): number {
    if (this.width === 8 && count === 8 && from % 8 === 0) return this.values[from >> 3];
    let value = 0;
    for (let index = from; index < from + count; index++) value = 2 * value + (this.bit(index) || 0);
    return value;
  }

  bytes(from: number, count: number): Uint8Array {
    return new Uint8Array(count).map((_, index) => this.word(from + 8 * index, 8));
  }

  timeOf(index: number): Picoseconds {
    return this.timesPs[Math.floor(index / this.width)];
  }

  countUntil(atPs: Picoseconds): number {
    return countUntil(this.timesPs, atPs) * this.width;
  }

  pauses(gapPs: Picoseconds): number[] {
    const counts: number[] = [];
    for (let index = 1; index < this.timesPs.length; index++)
      if (this.timesPs[index] - this.timesPs[index - 1] > gapPs) counts.push(index * this.width);
    return counts;
  }
}
