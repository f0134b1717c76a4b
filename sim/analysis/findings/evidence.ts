// Whether something that happened in some turns is what spoils the picture.
import { median, range, wrapDeg } from '../angles.js';
import type { Facts, JudgedTurn } from '../facts.js';
import { DROPPED_TURNS } from '../folds/sequence.js';
import type { TurnFacts } from '../folds/turns.js';

/** How much worse than the turns without it a turn must be, and how much more often. */
const STANDS_OUT = 1.5;
const FEWEST_TO_COMPARE = 2;

/** `unclear`: the picture is spoilt, but there is no turn without the suspect to compare with. */
export type Evidence = 'shows' | 'hidden' | 'unclear';

function usualCentreDeg(turns: readonly JudgedTurn[]): number {
  const firstDeg = turns[0].shape.centreDeg;
  return firstDeg + median(turns.map(({ shape }) => wrapDeg(shape.centreDeg - firstDeg)));
}

/** Each way in which a turn can go wrong, in multiples of what an eye can see. */
function troublesOf(
  { shape, skipped, sequence }: TurnFacts,
  usualDeg: number,
  { tolerances }: Facts,
): number[] {
  return [
    shape ? sequence.pauseTurns / DROPPED_TURNS : 2,
    skipped,
    2 * (shape?.strays ?? 0),
    (shape?.bendDeg ?? 0) / tolerances.stretchDeg,
    Math.abs(wrapDeg((shape?.centreDeg ?? usualDeg) - usualDeg)) / tolerances.shiftDeg,
  ];
}

/** Holds the suspect's turns, and those just after, against the others. */
export function evidenceFor(suspectTurns: ReadonlySet<number>, facts: Facts): Evidence {
  const { judged } = facts;
  if (judged.length === 0) return 'hidden';
  const isExposed = ({ turn }: TurnFacts): boolean => suspectTurns.has(turn) || suspectTurns.has(turn - 1);
  const turns = facts.turns.filter(({ turn }) => turn >= judged[0].turn);
  const spared = judged.filter((turn) => !isExposed(turn));
  const canCompare = spared.length >= FEWEST_TO_COMPARE;
  const usualDeg = usualCentreDeg(canCompare ? spared : judged);
  const ofSpared = spared.map((turn) => troublesOf(turn, usualDeg, facts));
  const limits = troublesOf(judged[0], usualDeg, facts).map((_, way) =>
    canCompare ? Math.max(1, STANDS_OUT * median(ofSpared.map((troubles) => troubles[way]))) : 1,
  );
  const spoiltShare = (some: readonly TurnFacts[]): number =>
    some.filter((turn) => troublesOf(turn, usualDeg, facts).some((trouble, way) => trouble > limits[way]))
      .length / Math.max(1, some.length);

  const exposedShare = spoiltShare(turns.filter(isExposed));
  if (exposedShare === 0) return 'hidden';
  if (!canCompare) return 'unclear';
  return exposedShare > STANDS_OUT * spoiltShare(turns.filter((turn) => !isExposed(turn)))
    ? 'shows'
    : 'hidden';
}

export function pictureJumps({ judged, tolerances }: Facts): boolean {
  const usualDeg = usualCentreDeg(judged);
  return range(judged.map(({ shape }) => wrapDeg(shape.centreDeg - usualDeg))) > tolerances.shiftDeg;
}
