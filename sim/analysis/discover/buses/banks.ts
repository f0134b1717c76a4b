import { sum } from '../../../core/numbers.js';
import { shareOf, steps, thinned } from '../tally.js';
import { countUntil, edgesTo, HIGH, levelAt, LOW, shareAt, type Wire } from '../trace.js';
import type { Evidence, Show } from './reading.js';

/** Pins that each turn one bank of LEDs on, in the order of their turns. */
export interface Banks {
  readonly wires: readonly Wire[];
  readonly level: number;
}

/** Slower than this, pins that take turns are a pattern in the picture. */
export const LEAST_SCANS_PER_TURN = 12;

function takeTurns(wires: readonly Wire[], level: number, { trace }: Evidence): boolean {
  const shares = wires.map((wire) => shareAt(wire, level, trace));
  // Between scans they may all rest on, so only the scans themselves are looked at.
  const isAlone = (wire: Wire): boolean =>
    shareOf(
      thinned(
        wire.timesPs
          .slice(0, -1)
          .flatMap((atPs, index) =>
            wire.levels[index] === level ? [(atPs + wire.timesPs[index + 1]) / 2] : [],
          ),
        60,
      ),
      (atPs) => wires.every((other) => other === wire || levelAt(other, atPs) !== level),
    ) > 0.9;
  const [first, second] = wires.slice(0, 2).map((wire) => edgesTo(wire, level));
  const alternates =
    shareOf(steps(first.map((atPs) => countUntil(second, atPs))), (count) => count === 1) > 0.8;
  return alternates && sum(shares) > 0.1 && wires.every(isAlone);
}

/** The largest group of wires that are on one at a time, equally often and fast. */
export function findBanks(
  wires: readonly Wire[],
  evidence: Evidence,
  levels: readonly number[] = [LOW, HIGH],
): Banks | undefined {
  const { trace, turnPs } = evidence;
  const leastEdges = (2 * LEAST_SCANS_PER_TURN * (trace.toPs - trace.fromPs)) / turnPs;
  const busy = wires.filter(({ timesPs }) => timesPs.length >= leastEdges);
  const groups = busy
    .map(({ timesPs }) =>
      busy.filter((other) => Math.abs(other.timesPs.length - timesPs.length) <= 4 + timesPs.length / 50),
    )
    .filter((group) => group.length >= 2)
    .toSorted((a, b) => b.length - a.length || a[0].timesPs.length - b[0].timesPs.length);
  for (const group of groups) {
    const level = levels.find((candidate) => takeTurns(group, candidate, evidence));
    if (level === undefined) continue;
    const [firstPs] = edgesTo(group[0], level).slice(1);
    const turnOf = (wire: Wire): number => edgesTo(wire, level).find((atPs) => atPs >= firstPs)!;
    const scanned = group.toSorted((a, b) => turnOf(a) - turnOf(b));
    const isDownward = scanned.length > 2 && scanned[1] === group.at(-1);
    return { wires: isDownward ? group.toReversed() : scanned, level };
  }
  return undefined;
}

/** Plays outputs that banks share. While its bank is off, an LED keeps the mean level of its last turn, as the eye has it. */
export function playBanked(
  play: (show: Show) => void,
  outputs: number,
  { wires, level }: Banks,
): (show: Show) => void {
  return (show) => {
    const changes = Array.from({ length: outputs }, () => ({
      timesPs: [] as number[],
      levels: [] as number[],
    }));
    play((output, value, atPs) => {
      if (changes[output].levels.at(-1) === value) return;
      changes[output].timesPs.push(atPs);
      changes[output].levels.push(value);
    });
    wires.forEach((wire, bank) =>
      changes.forEach(({ timesPs, levels }, output) => {
        let next = 0;
        for (let index = 0; index + 1 < wire.levels.length; index++) {
          if (wire.levels[index] !== level) continue;
          const [fromPs, toPs] = [wire.timesPs[index], wire.timesPs[index + 1]];
          while (timesPs[next] <= fromPs) next++;
          let [atPs, highPs] = [fromPs, 0];
          for (; timesPs[next] < toPs; atPs = timesPs[next++])
            highPs += (levels[next - 1] ?? 0) * (timesPs[next] - atPs);
          highPs += (levels[next - 1] ?? 0) * (toPs - atPs);
          show(bank * outputs + output, highPs / Math.max(1, toPs - fromPs), fromPs);
        }
      }),
    );
  };
}

export const bankKeys = ({ wires, level }: Banks): Record<string, unknown> => ({
  commonPins: wires.map(({ name }) => name),
  commonActive: level === HIGH ? 'high' : 'low',
});
