// What the first part of a wire looks like, alone or beside a clock.
import { sum } from '../../../core/numbers.js';
import { PS_PER_US, type Picoseconds } from '../../../core/time.js';
import { lowerMedian, shareOf, stepsOf } from '../statistics.js';
import { edgesOf, widthsOf, WireCursor, type Wire } from '../wires.js';

/** A wire is judged by so many pulses. */
export const JUDGED_PULSES = 100_000;
/** Slower than a script that sets pins one by one. */
const SLOWEST_CLOCK_PS = 60 * PS_PER_US;

/** A wire on which each rise is a bit. */
export interface Beat {
  readonly wire: Wire;
  readonly risesPs: readonly Picoseconds[];
  readonly gapsPs: readonly Picoseconds[];
  readonly periodPs: Picoseconds;
}

export function beatOf(wire: Wire, pulses = JUDGED_PULSES): Beat {
  const risesPs = edgesOf(wire, true, pulses);
  const gapsPs = stepsOf(risesPs);
  return { wire, risesPs, gapsPs, periodPs: lowerMedian(gapsPs) };
}

/** An even beat with rests in it. One that never rests is a PWM clock, such as a TLC5940's. */
export const looksClocked = ({ gapsPs, periodPs }: Beat, samplePs = 0): boolean =>
  gapsPs.length >= 7 &&
  periodPs <= SLOWEST_CLOCK_PS &&
  shareOf(gapsPs, (gapPs) => Math.abs(gapPs - periodPs) <= 0.35 * periodPs + 1.1 * samplePs) > 0.7 &&
  gapsPs.some((gapPs) => gapPs > 1.4 * periodPs + samplePs);

/** Pulses of about a microsecond at most, at about 800 kHz. */
export const looksOneWire = ({ wire, periodPs }: Beat): boolean =>
  periodPs >= 0.85 * PS_PER_US &&
  periodPs <= 2 * PS_PER_US &&
  shareOf(widthsOf(wire, true, 2000), (widthPs) => widthPs <= 1.3 * PS_PER_US) > 0.99;

/** A one-wire strip's long pulses are twice its short ones. A clock's differ by a sample at most. */
export function hasTwoWidths(wire: Wire): boolean {
  const widthsPs = widthsOf(wire, true, 20_000).toSorted((a, b) => a - b);
  const margin = Math.floor(widthsPs.length / 100);
  return widthsPs.at(-1 - margin)! > 1.7 * widthsPs[margin];
}

/** Zeros that a WS2812B takes as such, and an SK6812 as ones. */
export function hasLongZeros(wire: Wire): boolean {
  const widthsUs = widthsOf(wire, true, 20_000).map((widthPs) => widthPs / PS_PER_US);
  return widthsUs.some((us) => us >= 0.45 && us < 0.56) && widthsUs.some((us) => us > 0.7);
}

/** The gap that parts frames: a quarter of the one that most of the idle time goes to. */
export function restOf({ gapsPs, periodPs }: Beat): Picoseconds {
  const idlePs = gapsPs.filter((gapPs) => gapPs > 2.5 * periodPs).toSorted((a, b) => a - b);
  // The longest few are the waits between turns.
  const longestPs = idlePs[Math.floor(0.95 * (idlePs.length - 1))];
  let leftPs = sum(idlePs.map((gapPs) => Math.min(gapPs, longestPs))) / 2;
  const usualPs = idlePs.find((gapPs) => (leftPs -= gapPs) <= 0) ?? Infinity;
  return Math.max(2.5 * periodPs, usualPs / 4);
}

/** The first rise after a rest. A capture may begin in the middle of a byte. */
export function firstWholeRise({ risesPs, periodPs }: Beat): number {
  const index = risesPs.findIndex((atPs, at) => atPs - (risesPs[at - 1] ?? 0) > 4 * periodPs);
  return Math.max(0, index);
}

/** The bits on `data`, or zeros without one, parted by a latch's rises or by rests of at least so long. */
export function framesOf(beat: Beat, data: Wire | undefined, parting: Wire | Picoseconds): string[] {
  const level = data && new WireCursor(data);
  const latchesPs = typeof parting === 'number' ? [] : edgesOf(parting, true, JUDGED_PULSES);
  const frames = [''];
  let latches = 0;
  for (
    let index = typeof parting === 'number' ? firstWholeRise(beat) : 0;
    index < beat.risesPs.length;
    index++
  ) {
    const atPs = beat.risesPs[index];
    let isParted = typeof parting === 'number' && beat.gapsPs[index - 1] >= parting;
    for (; latchesPs[latches] < atPs; latches++) isParted = true;
    if (isParted && frames.at(-1) !== '') frames.push('');
    level?.passTo(atPs);
    frames[frames.length - 1] += level?.isHigh ? '1' : '0';
  }
  return frames;
}

/** How many of a wire's changes fall between two close rises of the clock, as a data line's do. */
export function changesWithin({ risesPs, gapsPs, periodPs }: Beat, wire: Wire): number {
  const cursor = new WireCursor(wire);
  let count = 0;
  risesPs.forEach((atPs, index) => {
    const changes = cursor.passTo(atPs);
    if (Math.max(gapsPs[index - 2], gapsPs[index - 1]) <= 2 * periodPs)
      count += changes <= 2 ? changes : -changes;
  });
  return count;
}

/** The usual wait from a clock's last rise to a latch's. */
export function latchDelayOf({ risesPs }: Beat, latch: Wire): Picoseconds {
  let index = 0;
  const delaysPs = edgesOf(latch, true, JUDGED_PULSES)
    .filter((atPs) => atPs >= risesPs[0] && atPs <= risesPs.at(-1)!)
    .map((atPs) => {
      while (risesPs[index + 1] <= atPs) index++;
      return atPs - risesPs[index];
    });
  return lowerMedian(delaysPs);
}
