// Where the labels of faulty turns go. At any zoom the worst is served first, and may spread over good turns.
import { sum } from '../../../sim/core/numbers.js';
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

/** Faulty turns that touch. */
interface Row extends Extent {
  readonly faults: readonly Fault[];
  readonly worst: TurnNote;
}

/** Labels that stand side by side, and the room that each takes. */
type Block = readonly { readonly text: string; readonly slotPx: number; readonly own?: Extent }[];

export const textsOf = (turn: number, { texts }: TurnNote): string[] => [
  `turn ${turn}:  ${texts[0]}`,
  ...texts,
];
export const overlaps = (a: Extent, b: Extent): boolean => a.left < b.right && b.left < a.right;
const lengthOf = ({ left, right }: Extent): number => right - left;
const totalPx = (block: Block): number => sum(block.map(({ slotPx }) => slotPx));

function faultsIn(strip: Strip, { trace, notes, endPs }: Lane, room: Extent): Fault[] {
  const [turns, faults] = [trace.track('turn'), notes?.faults];
  const found: Fault[] = [];
  if (!notes || !faults) return found;
  const severities = faults.columns.value;
  const add = (first: number, last: number): void => {
    let worst = first;
    for (let at = first + 1; at <= last; at++) if (severities[at] > severities[worst]) worst = at;
    const next = turns.indexAt(faults.timeOf(last)) + 1;
    const left = Math.max(room.left, strip.x(faults.timeOf(first)));
    const right = Math.min(room.right, strip.x(next < turns.length ? turns.timeOf(next) : endPs));
    if (next === 0 || right <= left) return;
    const turn = turns.columns.value[next - 1];
    found.push({ left, right, turn, note: notes.at(faults.timeOf(worst))!, isGroup: first < last });
  };
  strip.walk(faults, GROUP_PX, add);
  return found;
}

/** The row with the worst turn comes first. */
function inRows(all: readonly Fault[]): Row[] {
  const rows: Fault[][] = [];
  all.forEach((fault, at) =>
    at > 0 && fault.left - all[at - 1].right < GROUP_PX ? rows.at(-1)!.push(fault) : rows.push([fault]),
  );
  return rows
    .map((faults) => ({
      faults,
      left: faults[0].left,
      right: faults.at(-1)!.right,
      worst: faults.reduce((a, b) => (b.note.severity > a.note.severity ? b : a)).note,
    }))
    .toSorted((a, b) => b.worst.severity - a.worst.severity);
}

export function faultLabels(strip: Strip, lane: Lane, room: Extent): FaultLabel[] {
  const widthOf = (text: string): number => strip.painter.textWidth(text) + 2 * PAD_PX;
  const longestIn = (extent: Extent, texts: readonly string[]): string =>
    texts.find((text) => widthOf(text) + GAP_PX <= lengthOf(extent)) ?? texts.at(-1)!;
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
      labels.push({ text, left, right, fits: own !== undefined && left >= own.left && right <= own.right });
      slotLeft += slotPx;
    }
    return true;
  }

  function labelRow(row: Row): void {
    const each = row.faults.map((own) => {
      const text = longestIn(own, textsOf(own.turn, own.note));
      return { text, own, slotPx: Math.max(lengthOf(own), widthOf(text) + GAP_PX) };
    });
    const areApart = !row.faults.some(({ isGroup }) => isGroup);
    const roomPx = Math.min(lengthOf(row) + MOST_OVERHANG_PX, lengthOf(room));
    if (areApart && totalPx(each) <= roomPx && place(each, row)) return;
    // Where the worst has room of its own, only the narrow ones share labels.
    const wide = each.filter(({ own, slotPx }) => slotPx === lengthOf(own));
    if (row.faults.length > 1 && wide.some(({ own }) => own.note === row.worst)) {
      for (const slot of wide) place([slot], slot.own);
      return inRows(row.faults.filter((fault) => !wide.some(({ own }) => own === fault))).forEach(labelRow);
    }
    const text = longestIn(row, [...row.worst.asWorst, row.worst.texts.at(-1)!]);
    place([{ text, slotPx: widthOf(text) + GAP_PX }], row);
  }

  inRows(faultsIn(strip, lane, room)).forEach(labelRow);
  return labels;
}
