// Tells a recorded sensor's true pulses from its bounce, stray edges and misses.
import { PS_PER_MS, type Picoseconds } from '../kernel/time.js';

/** Bounce is a burst that is short both in itself and beside the gaps on either side. */
const MAX_BURST_PS = 50 * PS_PER_MS;
const MAX_BURST_SHARE = 0.25;
const NEIGHBOURS = 3;
const STEADY_SHARE = 0.12;
const WHOLE_TOLERANCE = 0.25;
/** A longer silence is taken for a stop. */
const MAX_PULSES_IN_GAP = 8;

export interface Pulse {
  readonly atPs: Picoseconds;
  /** Magnets passed since the first pulse, the missed ones too. */
  readonly count: number;
}

function withoutBounce(edgesPs: readonly Picoseconds[]): Picoseconds[] {
  const kept: Picoseconds[] = [];
  for (let first = 0; first < edgesPs.length;) {
    const atPs = edgesPs[first];
    const longestPs = Math.min(MAX_BURST_PS, MAX_BURST_SHARE * (atPs - (kept.at(-1) ?? -Infinity)));
    let last = first;
    for (let i = first + 1; i < edgesPs.length && edgesPs[i] - atPs <= longestPs; i++) {
      const afterPs = (edgesPs[i + 1] ?? (kept.length > 0 ? Infinity : edgesPs[i])) - edgesPs[i];
      if (edgesPs[i] - atPs <= MAX_BURST_SHARE * afterPs) last = i;
    }
    kept.push(atPs);
    first = last + 1;
  }
  return kept;
}

/** The usual gap before edge `from` and after edge `to`; NaN where the speed is not steady enough to tell. */
function usualGapPs(edgesPs: readonly Picoseconds[], from: number, to: number): Picoseconds {
  const gapsPs: Picoseconds[] = [];
  for (let i = 0; i < NEIGHBOURS; i++) {
    if (from - i > 0) gapsPs.push(edgesPs[from - i] - edgesPs[from - i - 1]);
    if (to + i + 1 < edgesPs.length) gapsPs.push(edgesPs[to + i + 1] - edgesPs[to + i]);
  }
  const medianPs = gapsPs.toSorted((a, b) => a - b)[(gapsPs.length - 1) >> 1];
  const alike = gapsPs.filter((gapPs) => Math.abs(gapPs / medianPs - 1) < STEADY_SHARE).length;
  return alike >= Math.max(2, gapsPs.length / 2) ? medianPs : NaN;
}

/** An edge is stray if the gaps on its two sides add up to a usual one. */
function withoutStrays(edgesPs: readonly Picoseconds[]): Picoseconds[] {
  let keptPs = edgesPs[0];
  return edgesPs.filter((atPs, i) => {
    const inside = i > 0 && i + 1 < edgesPs.length;
    if (inside && Math.abs((edgesPs[i + 1] - keptPs) / usualGapPs(edgesPs, i - 1, i + 1) - 1) < STEADY_SHARE)
      return false;
    keptPs = atPs;
    return true;
  });
}

/** `edgesPs` rise in time. */
export function countPulses(edgesPs: readonly Picoseconds[]): Pulse[] {
  const cleanPs = withoutStrays(withoutBounce(edgesPs));
  let count = 0;
  return cleanPs.map((atPs, i) => {
    if (i > 0) {
      const gaps = (atPs - cleanPs[i - 1]) / usualGapPs(cleanPs, i - 1, i);
      const whole = Math.round(gaps);
      count +=
        whole > 1 && whole <= MAX_PULSES_IN_GAP && Math.abs(gaps - whole) < WHOLE_TOLERANCE ? whole : 1;
    }
    return { atPs, count };
  });
}
