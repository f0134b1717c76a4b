// The outputs' levels by angle, which is all that is needed to compare one turn, run or arm with another.
import type { Picoseconds } from '../../../core/time.js';
import type { BusReading } from '../buses/reading.js';
import { bestOf, range } from '../tally.js';

/** A row of equal steps of angle for each output or LED. */
export type Rows = readonly Float32Array[];

/** Each output's mean level in each of `bins` equal steps of a span. */
export function expose(bus: BusReading, fromPs: Picoseconds, toPs: Picoseconds, bins: number): Rows {
  const rows = range(bus.leds * bus.outputsPerLed).map(() => new Float32Array(bins));
  const levels = new Float64Array(rows.length).fill(NaN);
  const since = new Float64Array(rows.length);
  const fill = (output: number, level: number, to: number): void => {
    const row = rows[output];
    for (let at = since[output]; level > 0 && at < to; at = Math.floor(at) + 1)
      row[Math.floor(at)] += level * (Math.min(to, Math.floor(at) + 1) - at);
    since[output] = Math.max(since[output], to);
  };
  bus.play((output, level, atPs) => {
    if (output >= rows.length || level === levels[output]) return;
    // Before the first frame, it is taken to be as in that frame.
    fill(
      output,
      Number.isNaN(levels[output]) ? level : levels[output],
      Math.min(bins, (bins * (atPs - fromPs)) / (toPs - fromPs)),
    );
    levels[output] = level;
  });
  rows.forEach((_, output) => fill(output, levels[output], bins));
  return rows;
}

export function meanOf(row: Float32Array): number {
  let total = 0;
  for (const value of row) total += value;
  return total / row.length;
}

/** Less each row's own mean, so that rings count for nothing. */
export const centred = (rows: Rows): Rows =>
  rows.map((row) => {
    const mean = meanOf(row);
    return row.map((value) => value - mean);
  });

function product(a: Rows, b: Rows, shift: number): number {
  let total = 0;
  for (let index = 0; index < a.length; index++) {
    const row = a[index];
    const other = b[index];
    const from = (shift + row.length) % row.length;
    const wrap = row.length - from;
    for (let bin = 0; bin < wrap; bin++) total += row[from + bin] * other[bin];
    for (let bin = 0; bin < from; bin++) total += row[bin] * other[wrap + bin];
  }
  return total;
}

interface Match {
  readonly shift: number;
  /** From -1 to 1. */
  readonly likeness: number;
}

/** How well `b` matches `a` from each of these numbers of steps further on. Each step costs `toll`. */
export function matches(a: Rows, b: Rows, shifts: readonly number[], toll = 0): Match[] {
  const scale = a.length === b.length ? Math.sqrt(product(a, a, 0) * product(b, b, 0)) : 0;
  if (scale < 1e-9) return [{ shift: 0, likeness: 0 }];
  return shifts.map((shift) => ({ shift, likeness: product(a, b, shift) / scale - toll * Math.abs(shift) }));
}

/** The best of those. */
export const match = (a: Rows, b: Rows, shifts: readonly number[], toll = 0): Match =>
  bestOf(matches(a, b, shifts, toll), ({ likeness }) => likeness)!;

/** The rows that change with the angle. */
export const varying = (rows: Rows): Rows =>
  rows.filter((row) => row.some((value) => Math.abs(value - row[0]) > 0.002));

/** So that a thin mark counts as the same one when it falls in the next step. */
export const blurred = (rows: Rows): Rows =>
  rows.map((row) =>
    row.map((value, bin) => value / 2 + (row.at(bin - 1)! + row[(bin + 1) % row.length]) / 4),
  );
