// Where the labels of faulty turns go. At any zoom the worst is served first, and may spread over good turns.
import type { Lane } from './lanes.js';
import type { Strip } from './strip.js';
import type { TurnNote } from './turn-notes.js';

export const GAP_PX = 1;
const PAD_PX = 1.5;
/** Turns that start within this share one label. */
const GROUP_PX = 3;
/** Faulty turns in a row each have a label while these need no more than this beyond the row. */
const MOST_OVERHANG_PX = 36;

export interface Extent {
  readonly left: number;
  readonly right: number;
}

export interface FaultLabel extends Extent {
  readonly text: string;
  /** It lies within its own turn's cell. */
  readonly fits: boolean;
}

/** One turn, or the worst of a group. */
interface Fault extends Extent {
  readonly note: TurnNote;
  readonly turn: number;
  readonly isGroup: boolean;
}

/** Labels that stand side by side, and the room that each takes. */
type Block = readonly { readonly text: string; readonly slotPx: number; readonly own?: Extent }[];

export const textsOf = (turn: number, { texts }: TurnNote): string[] => [
  `turn ${turn}:  ${texts[0]}`,
  ...texts,
];
export const overlaps = (a: Extent, b: Extent): boolean => a.left < b.right && b.left < a.right;
const lengthOf = ({ left, right }: Extent): number => right - left;
const totalPx = (block: Block): number => block.reduce((sum, { slotPx }) => sum + slotPx, 0);

/** The faulty turns in `room`, in rows of those that touch. */
function rowsOf(strip: Strip, { trace, notes, endPs }: Lane, room: Extent): Fault[][] {
  const [turns, faults] = [trace.track('turn'), notes?.faults];
  const rows: Fault[][] = [];
  if (!notes || !faults) return rows;
  const severities = faults.columns.value;
  const add = (first: number, last: number): void => {
    let worst = first;
    for (let at = first + 1; at <= last; at++) if (severities[at] > severities[worst]) worst = at;
    const next = turns.indexAt(faults.timeOf(last)) + 1;
    const left = Math.max(room.left, strip.x(faults.timeOf(first)));
    const right = Math.min(room.right, strip.x(next < turns.length ? turns.timeOf(next) : endPs));
    if (next === 0 || right <= left) return;
    const turn = turns.columns.value[next - 1];
    const fault = { left, right, turn, note: notes.at(faults.timeOf(worst))!, isGroup: first < last };
    if (left - (rows.at(-1)?.at(-1)!.right ?? -Infinity) < GROUP_PX) rows.at(-1)!.push(fault);
    else rows.push([fault]);
  };
  strip.walk(faults, GROUP_PX, add);
  return rows;
}

export function faultLabels(strip: Strip, lane: Lane, room: Extent): FaultLabel[] {
  const widthOf = (text: string): number => strip.painter.textWidth(text) + 2 * PAD_PX;
  const longestIn = (extent: Extent, texts: readonly string[]): string =>
    texts.find((text) => widthOf(text) + GAP_PX <= lengthOf(extent)) ?? texts.at(-1)!;
  const rows = rowsOf(strip, lane, room).map((faults) => ({
    faults,
    left: faults[0].left,
    right: faults.at(-1)!.right,
    worst: faults.reduce((a, b) => (b.note.severity > a.note.severity ? b : a)).note,
  }));
  const labels: FaultLabel[] = [];

  function place(block: Block, row: Extent): boolean {
    const [widthPx, middle] = [totalPx(block), (row.left + row.right) / 2];
    const beside = labels
      .filter((label) => overlaps(label, { left: middle - widthPx, right: middle + widthPx }))
      .flatMap((label) => [label.right + GAP_PX, label.left - widthPx]);
    const free = [middle - widthPx / 2, ...beside]
      .map((wish) => Math.max(room.left, Math.min(room.right - widthPx, wish)))
      .map((left) => ({ left, right: left + widthPx }))
      .find((at) => at.left <= middle && middle <= at.right && !labels.some((label) => overlaps(label, at)));
    if (!free) return false;
    let slotLeft = free.left;
    for (const { text, slotPx, own } of block) {
      const left = slotLeft + (slotPx - GAP_PX - widthOf(text)) / 2;
      const right = left + widthOf(text);
      if (text)
        labels.push({ text, left, right, fits: own !== undefined && left >= own.left && right <= own.right });
      slotLeft += slotPx;
    }
    return true;
  }

  for (const row of rows.toSorted((a, b) => b.worst.severity - a.worst.severity)) {
    const each = row.faults.map((own) => {
      const text = longestIn(own, textsOf(own.turn, own.note));
      return { text, own, slotPx: Math.max(lengthOf(own), widthOf(text) + GAP_PX) };
    });
    const areApart = !row.faults.some(({ isGroup }) => isGroup);
    const roomPx = Math.min(lengthOf(row) + MOST_OVERHANG_PX, lengthOf(room));
    if (areApart && totalPx(each) <= roomPx && place(each, row)) continue;
    // Where the worst has room of its own, only the narrow ones go without.
    const fitting = each.map(({ text, own, slotPx }) => ({
      text: slotPx > lengthOf(own) ? '' : text,
      own,
      slotPx: lengthOf(own),
    }));
    if (fitting.some(({ text, own }) => text && own.note === row.worst) && place(fitting, row)) continue;
    const text = longestIn(row, [...row.worst.asWorst, row.worst.texts.at(-1)!]);
    place([{ text, slotPx: widthOf(text) + GAP_PX }], row);
  }
  return labels;
}
