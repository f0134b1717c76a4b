// What a picture's moves from turn to turn look like, taken together.
import { sum } from '../../core/numbers.js';
import { shareOf } from '../../formats/captures/statistics.js';
import { median, range, wrapDeg } from '../angles.js';
import { STILL, type Move } from './fit.js';

/** A picture that is thrown and recovers lands on its old place in about half of its moves. */
const HOME_SHARE = 0.4;
/** Writes that keep their places stay within the first share of a column, and move by the second, but for a few turns. */
const [IN_PLACE_COLUMNS, SLIP_COLUMNS] = [0.7, 0.25];
/** Writes that come this much later in every turn run free, however near a whole column their slip is. */
const CREEP_DEG = 0.03;
const UNEVEN_SHARE = 0.2;
/** A move that is taken back at once is no part of a scroll, if it is so many times the usual one. */
const SPIKE_STEPS = 3;
const THROWN_TURNS = 3;

/** Where these moves lead, from 0. */
function placesOf(movesDeg: readonly number[]): number[] {
  let deg = 0;
  return [0, ...movesDeg.map((each) => (deg += each))];
}

export const plus = (a: Move, b: Move): Move => ({
  startDeg: a.startDeg + b.startDeg,
  slopeDeg: a.slopeDeg + b.slopeDeg,
});

/** Whether these moves keep leading back to one place. */
export function comesBack(movesDeg: readonly number[], withinDeg: number): boolean {
  const placesDeg = placesOf(movesDeg.filter((deg) => Math.abs(deg) > withinDeg))
    .map(wrapDeg)
    .toSorted((a, b) => a - b);
  const needed = Math.max(2, Math.ceil(HOME_SHARE * placesDeg.length));
  return placesDeg.some((placeDeg, at) => placesDeg[at + needed - 1] - placeDeg <= withinDeg);
}

/** Whether a picture is being thrown: it comes back, or a race accounts for where it leaves a steady scroll. */
export function isThrown(movesDeg: readonly number[], stepDeg: number, hasColumnRace: boolean): boolean {
  if (comesBack(movesDeg, stepDeg)) return true;
  const usualDeg = median(movesDeg);
  const isStep = (deg: number): boolean => Math.abs(deg) > stepDeg;
  const offDeg = movesDeg.map((deg) => deg - usualDeg).filter(isStep);
  const isLone = movesDeg.filter(isStep).length === 1 || offDeg.length === 1;
  return hasColumnRace && (isLone || comesBack(offDeg, stepDeg));
}

/** Whether there are steps, and nearly all are of one size, give or take a column. */
export function isEven(movesDeg: readonly number[], columnDeg: number): boolean {
  const sizesDeg = movesDeg.filter(Boolean).map(Math.abs);
  const usualDeg = median(sizesDeg);
  return shareOf(sizesDeg, (deg) => Math.abs(deg - usualDeg) < 1.5 * columnDeg) > 0.8;
}

/** Whether most moves that can be seen go the way of the one before. Errors about one place mostly undo it. */
export function isTurning(movesDeg: readonly number[], shiftDeg: number): boolean {
  const seenDeg = movesDeg.filter((deg) => Math.abs(deg) > shiftDeg / 2);
  return shareOf(seenDeg, (deg, at) => deg * seenDeg[at - 1] > 0) > 0.6;
}

/** Whether the writes come at the same angles in every turn, give or take an error that does not build up. */
export function keepsPlace(slips: readonly (Move | undefined)[], pitchDeg: number): boolean {
  // A turn that is stretched is seldom stretched evenly, which puts its start in doubt.
  const slipsDeg = slips.flatMap((slip) =>
    slip ? [Math.abs(slip.startDeg) < UNEVEN_SHARE * Math.abs(slip.slopeDeg) ? 0 : slip.startDeg] : [],
  );
  const meanDeg = Math.abs(sum(slipsDeg) / slipsDeg.length);
  const creeps = slipsDeg.length > 1 && meanDeg > CREEP_DEG && range(slipsDeg) < meanDeg / 3;
  const nearDeg = slipsDeg.filter((deg) => Math.abs(deg) < SLIP_COLUMNS * pitchDeg);
  return (
    !creeps &&
    2 * slipsDeg.length >= slips.length &&
    nearDeg.length >= 0.8 * slipsDeg.length &&
    range(placesOf(nearDeg)) < pitchDeg * Math.max(IN_PLACE_COLUMNS, 0.005 * slips.length)
  );
}

/** For each move, whether it is one of two that throw a single turn far from where the others lead. */
export function spikesIn(movesDeg: readonly number[], pitchDeg: number): boolean[] {
  const sizesDeg = movesDeg.map(Math.abs).toSorted((a, b) => a - b);
  const usualDeg = Math.max(pitchDeg, sizesDeg[Math.floor(0.75 * sizesDeg.length)]);
  const starts = movesDeg.map(
    (deg, at) => Math.abs(deg) > SPIKE_STEPS * usualDeg && Math.abs(deg + movesDeg[at + 1]) < 2.5 * usualDeg,
  );
  return starts.map((isStart, at) => isStart || starts[at - 1] === true);
}

/** For each move, how far it throws a scroll that is soon back on its course; else 0. A scroll may vary by a column. */
export function throwsIn(movesDeg: readonly number[], pitchDeg: number): number[] {
  const usualDeg = median(movesDeg);
  const offDeg = movesDeg.map((deg) => (Math.abs(deg - usualDeg) > 1.5 * pitchDeg ? deg - usualDeg : 0));
  const isNear = (aDeg: number | undefined, bDeg: number): boolean =>
    Math.abs((aDeg ?? 0) - bDeg) < pitchDeg / 2;
  const throwsDeg = offDeg.map(() => 0);
  offDeg.forEach((deg, out) => {
    const back = out + 1 + offDeg.slice(out + 1, out + 1 + THROWN_TURNS).findIndex(Boolean);
    const isUndone = deg !== 0 && back > out && isNear(offDeg[back], -deg);
    // A picture that swings to and fro goes each way for several turns.
    if (!isUndone || isNear(offDeg[out - 1], deg) || isNear(offDeg[back + 1], -deg)) return;
    [throwsDeg[out], throwsDeg[back]] = [deg, offDeg[back]];
  });
  return throwsDeg.filter(Boolean).length >= 4 ? throwsDeg : throwsDeg.fill(0);
}

/** The same moves, each held back until their sum is one that `counts`. */
export function gathered(
  moves: readonly (Move | undefined)[],
  counts: (move: Move) => boolean,
): (Move | undefined)[] {
  let owed = STILL;
  return moves.map((move) => {
    if (!move) return undefined;
    const total = plus(owed, move);
    owed = counts(total) ? STILL : total;
    return counts(total) ? total : STILL;
  });
}
