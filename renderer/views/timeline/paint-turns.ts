// The lane of turns. The faulty ones are labelled first, and the good ones take what room is left.
import { faded } from '../../draw/painter.js';
import type { Palette } from '../../state/palette.js';
import { faultLabels, GAP_PX, overlaps, textsOf, type Extent } from './fault-labels.js';
import type { Lane } from './lanes.js';
import type { Strip } from './strip.js';

/** Above and below a turn's cell. */
const MARGIN_PX = 4;
const UNDERLINE_PX = 2;

const without = (cell: Extent, label: Extent): Extent =>
  !overlaps(cell, label)
    ? cell
    : label.left <= cell.left
      ? { ...cell, left: label.right }
      : { ...cell, right: label.left };

export function paintTurns(strip: Strip, lane: Lane, colors: Palette): void {
  const { trace, notes, fromPs = 0, endPs } = lane;
  const { painter, top, height } = strip;
  const track = trace.track('turn');
  const [cellTop, cellHeight] = [top + MARGIN_PX, height - 2 * MARGIN_PX];
  const [goodFill, errorFill, faultyFill] = [
    faded(colors.dim, 0.18),
    faded(colors.fails, 0.2),
    faded(colors.fails, 0.45),
  ];
  const labels = faultLabels(strip, lane, {
    left: Math.max(strip.firstLabelX, strip.x(fromPs)),
    right: Math.min(painter.width, strip.x(endPs)),
  });
  // Where turns are too many to draw, the faulty ones still show.
  if (notes?.faults)
    strip.ticks(notes.faults, colors.fails, MARGIN_PX / height, 1 - (MARGIN_PX - UNDERLINE_PX) / height, 0.7);
  strip.cells(track, endPs, colors.dim, (row, left, right) => {
    const note = notes?.at(track.timeOf(row));
    painter.rect(
      left,
      cellTop,
      right - left - 1,
      cellHeight,
      note?.severity ? faultyFill : note?.hasError ? errorFill : goodFill,
    );
    // No label hides this line, so it tells which turns are meant.
    if (note?.severity)
      return painter.rect(left, cellTop + cellHeight, right - left - 1, UNDERLINE_PX, colors.fails);
    const turn = track.columns.value[row];
    const free = labels.reduce(without, { left, right });
    const ink = note && !notes?.faults ? colors.text : colors.dim;
    strip.label(free.left, free.right, ink, ...(note ? textsOf(turn, note) : [`turn ${turn}`]));
  });
  for (const { left, right, text, fits } of labels) {
    if (!fits) {
      painter.rect(left - GAP_PX, cellTop, right - left + 2 * GAP_PX, cellHeight, colors.panel);
      painter.rect(left, cellTop, right - left, cellHeight, faultyFill);
    }
    painter.text(text, (left + right) / 2, top + height / 2, colors.text, 0.5);
  }
}
