// Which level lights an LED, and which way round a register's bytes are wired.
import { sum } from '../../../core/numbers.js';
import type { BusReading } from '../buses/reading.js';
import type { Hints } from '../hints.js';
import { mean, range, shareOf } from '../tally.js';
import { HIGH, levelAt, type Trace } from '../trace.js';
import { meanOf, varying, type Rows } from './exposure.js';

const SAYS_LOW =
  /(active|lit|on)[ _-]?(when[ _])?low|low[ _-]?active|common[ _-]?anode|\bLED_?ON\s*=?\s*(LOW|0)\b/i;

/** Above 0, low is likelier to light them: a picture is mostly dark, and so is a rotor that stands still. */
export function leaningToLow(bus: BusReading, outputs: Rows, atRest: Trace, hints: Hints): number {
  const rows = varying(outputs).length > 0 ? varying(outputs) : outputs;
  const bins = range(rows[0].length);
  const [allHigh, allLow] = [1, 0].map((level) =>
    shareOf(bins, (bin) => rows.every((row) => Math.abs(row[bin] - level) < 0.1)),
  );
  const resting = atRest.wires.filter(({ name }) =>
    (bus.keys.ledPins as unknown[] | undefined)?.includes(name),
  );
  // Low is also what a pin starts at, so it says less.
  const restsHigh = shareOf(resting, (wire) => levelAt(wire, atRest.toPs) === HIGH) > 0.8;
  // An output that never moves is likelier to be unused than to draw a ring.
  const still = outputs.filter((row) => !rows.includes(row)).map((row) => 2 * row[0] - 1);
  const commons = bus.keys.commonActive === undefined ? 0 : bus.keys.commonActive === 'high' ? 0.1 : -0.1;
  return (
    mean(rows.map(meanOf)) -
    0.56 +
    (allHigh - allLow) / 2 +
    (0.8 * sum(still.slice(1))) / outputs.length +
    commons +
    (restsHigh ? 0.2 : 0) +
    (SAYS_LOW.test(hints.code) ? 0.1 : 0)
  );
}

/** How much neighbouring LEDs differ. The right order of LEDs gives a picture with few breaks. */
const roughness = (rows: Rows): number =>
  mean(
    rows.slice(1).map((row, index) => meanOf(row.map((value, bin) => Math.abs(value - rows[index][bin])))),
  );

/** Each run of `size` the other way round. */
export const flippedIn = (rows: Rows, size: number): Rows =>
  rows.map((_, index) => rows[index - (index % size) + size - 1 - (index % size)]);

/** Whether the picture is smoother with each run of `size` LEDs the other way round. */
export function isSmootherFlipped(rows: Rows, size: number): boolean {
  if (rows.length % size !== 0 || rows.length === size) return false;
  const breaks = (all: Rows): number =>
    mean(
      range(all.length / size - 1).map((run) =>
        roughness(all.slice((run + 1) * size - 1, (run + 1) * size + 1)),
      ),
    );
  return breaks(flippedIn(rows, size)) < 0.75 * breaks(rows);
}
