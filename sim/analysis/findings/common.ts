import { psToUs, type Picoseconds } from '../../kernel/time.js';
import { counted, figure, formatDegrees } from '../../words.js';
import { median, wrapDeg } from '../angles.js';
import type { Facts } from '../facts.js';
import type { Finding } from '../report-types.js';

type When = Pick<Finding, 'count' | 'firstAtUs'>;

export const when = ({ count, firstPs }: { count: number; firstPs: Picoseconds }): When => ({
  count,
  firstAtUs: psToUs(firstPs),
});

export const whenTurns = (turns: readonly { startPs: Picoseconds }[]): When =>
  when({ count: turns.length, firstPs: turns[0].startPs });

/** For a finding that follows from the scenario's figures. */
export const fromTheStart = ({ scenario }: Facts): When => when({ count: 1, firstPs: scenario.settlePs });

export const errorIf = (isError: boolean): Finding['severity'] => (isError ? 'error' : 'warning');

export const largest = <Item>(items: readonly Item[], size: (item: Item) => number): Item =>
  items.reduce((best, item) => (size(item) > size(best) ? item : best));

/** "3.6° (1 column)". */
export function angleAndColumns(deg: number, { tolerances }: Facts): string {
  const columns = deg / tolerances.columnDeg;
  return `${formatDegrees(deg)} (${counted(Number(columns.toFixed(columns < 10 ? 1 : 0)), 'column')})`;
}

/** "at most 923 rpm, or 384 columns": what is left when only `share` of the columns a second can be had. */
export function slowerOrCoarser(share: number, { topRps, scenario }: Facts): string {
  const rpm = 60 * topRps * share * (1 + 1e-9);
  const speed = `at most ${rpm < 10 ? figure(rpm, 2) : Math.floor(rpm)} rpm`;
  const columns = Math.floor((scenario.display?.columns ?? 0) * share * (1 + 1e-9));
  return columns > 0 ? `${speed}, or ${counted(columns, 'column')}` : speed;
}

export const isLit = ({ buses }: Facts): boolean => buses.some(({ latches }) => latches.count > 0);

/** The turns that went wrong in any way that an eye can see, by their number. */
export function disturbedTurns({ turns, judged, tolerances }: Facts): Set<number> {
  if (judged.length === 0) return new Set();
  const [{ shape: first, turn: firstTurn }] = judged;
  const usualDeg =
    first.centreDeg + median(judged.map(({ shape }) => wrapDeg(shape.centreDeg - first.centreDeg)));
  const disturbed = turns.filter(({ shape, skipped, judged: isJudged, turn }) => {
    if (!shape || !isJudged) return turn > firstTurn;
    const shiftDeg = Math.abs(wrapDeg(shape.centreDeg - usualDeg));
    return (
      skipped > 1 ||
      shape.strays > 0 ||
      shape.bendDeg > tolerances.stretchDeg ||
      shiftDeg > tolerances.shiftDeg
    );
  });
  return new Set(disturbed.map(({ turn }) => turn));
}

/** Whether something that happened in these turns shows in them, or in the turn after. */
export const showsIn = (turns: ReadonlySet<number>, disturbed: ReadonlySet<number>): boolean =>
  [...turns].some((turn) => disturbed.has(turn) || disturbed.has(turn + 1));
