// Tells a sensor's true pulses from its bounces, and finds where pulses are missing. Any unit of time will do.
import { sum } from '../../core/numbers.js';
import { lowerMedian, stepsOf } from './statistics.js';

/** An edge this early in a period is bounce. */
const BOUNCE_SHARE = 0.25;
/** How many edges to look across for a whole period. */
const BOUNCE_REACH = 48;
/** A neighbour this much over the period shows a change of speed; at an end of the file, less will do. */
const SLOPE_SHARE = 0.15;
const END_SLOPE_SHARE = 0.04;
/** From rest, the first turn takes 2.4 times as long as the second. */
const JUMP = 2.5;
const WINDOW = 9;
/** After more missing pulses than this, the rotor or the log is taken to have stopped. */
const MAX_STEPS = 8;

export interface Pulse {
  readonly at: number;
  /** Its index among the edges. */
  readonly edge: number;
  /** Magnets passed since the pulse before: 2 after a missed one, and 0 at the start and after a pause. */
  readonly steps: number;
}

/** The interval that much of the time is spent in, with the few longest ones taken for pauses. */
function usualInterval(intervals: readonly number[]): number {
  const sorted = intervals.toSorted((a, b) => a - b);
  const longest = sorted.at(-1 - Math.floor(sorted.length / 100) - Number(sorted.length > 8))!;
  let left = 0.4 * sum(sorted.map((interval) => Math.min(interval, longest)));
  return sorted.find((interval) => (left -= interval) <= 0) ?? longest;
}

function withoutBounce(edges: readonly number[]): number[] {
  const intervals = stepsOf(edges);
  const usual = usualInterval(intervals);
  const longestIn = (from: number, to: number): number => {
    if (from < 0 || to > intervals.length) return Infinity;
    let longest = 0;
    for (let index = from; index < to; index++) longest = Math.max(longest, intervals[index]);
    return longest;
  };
  // Bounce sets in at a stroke, where a rotor's periods change by degrees.
  const jumpsNear = (edge: number): boolean =>
    intervals
      .slice(Math.max(0, edge - BOUNCE_REACH), edge + BOUNCE_REACH)
      .some(
        (interval, index, near) => interval > JUMP * near[index - 1] || JUMP * interval < near[index - 1],
      );
  const kept = [0];
  for (let edge = 1; edge < edges.length; edge++) {
    const gap = edges[edge] - edges[kept.at(-1)!];
    // Where the rotor runs much faster than usual, all gaps nearby are short.
    const isBounce =
      gap <= BOUNCE_SHARE * usual &&
      gap <=
        BOUNCE_SHARE *
          Math.min(longestIn(edge - BOUNCE_REACH, edge), longestIn(edge - 1, edge + BOUNCE_REACH));
    if (!isBounce || (gap > 0 && !jumpsNear(edge))) kept.push(edge);
  }
  return kept;
}

/** The true pulses among two or more edges in order. */
export function findPulses(edges: readonly number[]): { pulses: Pulse[] } {
  const kept = withoutBounce(edges);
  const intervals = stepsOf(kept.map((edge) => edges[edge]));
  const pulses: Pulse[] = [{ at: edges[0], edge: 0, steps: 0 }];
  intervals.forEach((_, index) => {
    const from = Math.max(0, Math.min(index - (WINDOW >> 1), intervals.length - WINDOW));
    const near = intervals.slice(from, from + WINDOW);
    const period = nearbyPeriod(near);
    // While the speed changes fast, as in a spin-up, a long or short period proves nothing.
    const isSteady =
      near.filter((interval) => Math.abs(interval / period - 1) < 0.1).length >=
      Math.min(3, Math.max(2, near.length - 1));
    const edge = kept[index + 1];
    const ratio = (edges[edge] - pulses.at(-1)!.at) / period;
    const isStray = isSteady && ratio < 0.8 && !(ratio + intervals[index + 1] / period > 1.15);
    const steps =
      ratio > MAX_STEPS + 0.5
        ? 0
        : isSteady && Math.abs(ratio - Math.round(ratio)) < 0.25 && !isOnSlope(intervals, index, period)
          ? Math.max(1, Math.round(ratio))
          : 1;
    if (!isStray) pulses.push({ at: edges[edge], edge, steps });
  });
  return { pulses };
}

/** The first turns of a spin-up and the last of a coast are long too, but so are their neighbours. */
function isOnSlope(intervals: readonly number[], index: number, period: number): boolean {
  return [-1, 1].some((side) => {
    const [next, after] = [intervals[index + side], intervals[index + 2 * side]];
    const tolerance = intervals[index - side] === undefined ? END_SLOPE_SHARE : SLOPE_SHARE;
    return next > (1 + tolerance) * period && next < 0.88 * intervals[index] && after < next;
  });
}

/** The median, or half of it where misses happen to outnumber whole periods. */
function nearbyPeriod(near: readonly number[]): number {
  const middle = lowerMedian(near);
  const halves = near.filter((interval) => Math.abs((2 * interval) / middle - 1) < 0.05);
  return halves.length >= 3 ? lowerMedian(halves) : middle;
}
