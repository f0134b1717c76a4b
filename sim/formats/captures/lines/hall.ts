// Which wire of a capture is the hall sensor's.
import { sum } from '../../../core/numbers.js';
import { PS_PER_MS, PS_PER_SECOND } from '../../../core/time.js';
import { HALL_NAME } from '../channel-names.js';
import { findPulses } from '../pulses.js';
import { lowerMedian, shareOf, stepsOf } from '../statistics.js';
import { MAX_EDGES } from '../types.js';
import { edgesOf, widthsOf, type Wire } from '../wires.js';

/** 12000 rpm down to 30 rpm. */
const TURN_PS = [5 * PS_PER_MS, 2 * PS_PER_SECOND];

const pulses = ({ changes }: Wire): boolean => changes >= 3 && changes <= 2 * MAX_EDGES;

export function namedHall(wires: readonly Wire[]): Wire | undefined {
  const named = wires.filter(
    (wire) => pulses(wire) && HALL_NAME.test(wire.name) && (!wire.isAnalog || /hall/i.test(wire.name)),
  );
  return named.find(({ name }) => /hall/i.test(name)) ?? named[0];
}

function highShare(wire: Wire): number {
  const [highPs, lowPs] = [true, false].map((isHigh) => sum(widthsOf(wire, isHigh, 2000)));
  return highPs / (highPs + lowPs);
}

/** A magnet passes in a small part of a turn. */
export const restsLow = (wire: Wire): boolean => highShare(wire) < 1 / 3;

/** The wires that pulse as a rotor would make them, the likeliest first. */
export function likelyHalls(wires: readonly Wire[], magnets: number): Wire[] {
  return wires
    .filter(pulses)
    .flatMap((wire) => {
      const edgesPs = edgesOf(wire, false, 2000);
      if (edgesPs.length < 2) return [];
      const periodsPs = stepsOf(findPulses(edgesPs).pulses.map(({ at }) => at));
      const turnPs = magnets * lowerMedian(periodsPs);
      const evenShare = shareOf(
        periodsPs,
        (periodPs, index) => Math.abs(periodPs / (periodsPs[index - 1] ?? periodPs) - 1) < 0.25,
      );
      if (!(turnPs >= TURN_PS[0] && turnPs <= TURN_PS[1] && evenShare >= 0.5)) return [];
      // A button or a heartbeat LED is slower still, and an LED of the picture rests low.
      const doubts =
        4 * Number(wire.isAnalog) +
        2 * Number(periodsPs.length < 2 || turnPs > TURN_PS[1] / 4) +
        Number(restsLow(wire));
      return [{ wire, doubts, turnPs, activeShare: 0.5 - Math.abs(highShare(wire) - 0.5) }];
    })
    .toSorted(
      (a, b) =>
        a.doubts - b.doubts ||
        Math.round(2 * Math.log2(b.turnPs / a.turnPs)) ||
        a.activeShare - b.activeShare,
    )
    .map(({ wire }) => wire);
}
