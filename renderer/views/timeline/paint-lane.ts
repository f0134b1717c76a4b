import { errorDeg } from '../../../sim/analysis/angles.js';
import { figure, formatDegrees, formatTime } from '../../../sim/core/words.js';
import { faded, type Color, type Painter } from '../../draw/painter.js';
import type { Palette } from '../../state/palette.js';
import type { Lane } from './lanes.js';
import { paintTurns } from './paint-turns.js';
import type { Strip } from './strip.js';

/** A transfer that is drawn narrower is labelled by its number alone. */
const WORDY_PX = 90;

// Each kind of trouble has its own shape, so that none is told by colour alone.
function triangle(painter: Painter, x: number, y: number, color: Color): void {
  painter.polygon([x - 5, y + 4, x, y - 5, x + 5, y + 4], color);
}

function diamond(painter: Painter, x: number, y: number, color: Color): void {
  painter.polygon([x - 5.5, y, x, y - 5.5, x + 5.5, y, x, y + 5.5], color);
}

function cross(painter: Painter, x: number, y: number, color: Color): void {
  painter.polygon([x - 5, y - 4, x - 2, y - 4, x + 5, y + 4, x + 2, y + 4], color);
  painter.polygon([x + 5, y - 4, x + 2, y - 4, x - 5, y + 4, x - 2, y + 4], color);
}

export function valueText({ kind }: Lane, value: number): string {
  if (kind === 'volts') return `${figure(value)} V`;
  if (kind === 'clockLoss') return `${formatTime(value)} lost`;
  if (kind === 'pin' && value > 9) return `0x${value.toString(16).toUpperCase()}`;
  if (kind !== 'serial') return Number.isInteger(value) ? String(value) : figure(value, 6);
  if (value === 10 || value === 13) return value === 10 ? '\\n' : '\\r';
  return value > 32 && value < 127 ? String.fromCharCode(value) : value.toString(16).padStart(2, '0');
}

function paintTask(strip: Strip, { trace, name, color }: Lane, colors: Palette): void {
  const { painter, top, height } = strip;
  const running = trace.track('running', name);
  const { atPs, endPs, ends } = running.columns;
  const tint = colors[color];
  const isThread = trace.track('thread', name).length > 0;
  strip.spans(trace.track('pending', name), faded(tint, 0.7), 0.82, 0.94);
  strip.spans(trace.track('preempted', name), faded(tint, 0.3), 0.32, 0.62, (_, left, right) =>
    strip.label(left, right, colors.text, 'preempted'),
  );
  strip.spans(running, tint, 0.18, 0.78, (row, left, right) => {
    // A thread's bar ends wherever an interrupt comes, so its length says nothing of the thread.
    if (isThread) return;
    const length = formatTime(endPs[row] - atPs[row], 3);
    if (strip.label(left, right, colors.ink, `${name}  ${length}`, length)) return;
    // Before a job's later parts, the lane shows it preempted.
    if (row === 0 || ends[row - 1])
      strip.labelBefore(row === 0 ? 0 : strip.x(endPs[row - 1]), left, tint, `${name}  ${length}`);
  });
  strip.ticks(trace.track('release', name), colors.text, 0.72, 0.98, 0);
  strip.ticks(trace.track('deadline', name), colors.dim, 0, 0.3, 0);

  const misses = trace.track('miss', name);
  strip.walk(misses, 3, (first, last) => {
    const left = strip.x(misses.columns.atPs[first]);
    painter.rect(left, top + 1, strip.x(misses.columns.endPs[last]) - left, 2, colors.fails);
  });
  strip.symbols(misses, (x) => triangle(painter, x, top + 5, colors.fails));
  strip.symbols(trace.track('lost', name), (x) => cross(painter, x, top + height - 5, colors.lost));
  strip.symbols(trace.track('hazard', name), (x) => diamond(painter, x, top + 6, colors.warns));
}

function paintMain(strip: Strip, { trace, name, core, color, endPs }: Lane, colors: Palette): void {
  strip.gaps(trace.track('taken', String(core)), endPs, faded(colors[color], 0.3), 0.18, 0.78);
  strip.symbols(trace.track('hazard', name), (x) => diamond(strip.painter, x, strip.top + 6, colors.warns));
}

function paintLatches(strip: Strip, { trace, name, columns, endPs }: Lane, colors: Palette): void {
  const [track, blanks] = [trace.track('latch', name), trace.track('blank', name)];
  const { atPs, column, angleTurns } = track.columns;
  const fill = faded(colors.bus, 0.2);
  strip.cells(track, endPs, colors.bus, (row, left, nextLeft) => {
    const blank = blanks.indexAt(atPs[row]) + 1;
    const right = blank < blanks.length ? Math.min(nextLeft, strip.x(blanks.timeOf(blank))) : nextLeft;
    strip.painter.rect(left, strip.top + 4, right - left, strip.height - 8, fill);
    strip.painter.rect(left, strip.top + 4, 1, strip.height - 8, colors.bus);
    if (Number.isNaN(column[row]) || right - left < 12) return;
    const error = formatDegrees(errorDeg(angleTurns[row], column[row], columns));
    strip.label(left, right, colors.text, `column ${column[row]}, error ${error}`, String(column[row]));
  });
}

export function paintLane(strip: Strip, lane: Lane, colors: Palette): void {
  const { kind, name, trace, endPs } = lane;
  const { painter, top, height } = strip;
  const color = colors[lane.color];
  switch (kind) {
    case 'turn':
      return paintTurns(strip, lane, colors);
    case 'sensor':
    case 'timer':
      return strip.ticks(trace.track(kind, name), color, 0.2, 0.8);
    case 'task':
      return paintTask(strip, lane, colors);
    case 'main':
      return paintMain(strip, lane, colors);
    case 'restart':
      return strip.symbols(trace.track('restart'), (x) => triangle(painter, x, top + height / 2, color));
    case 'burst': {
      const track = trace.track('burst');
      strip.spans(track, faded(color, 0.4), 0.2, 0.8, (_, left, right) =>
        strip.label(left, right, colors.text, 'every timed run is known here', 'burst'),
      );
      return strip.ticks(trace.track('cutIn'), colors.text, 0, 1, 0);
    }
    case 'bus': {
      const track = trace.track('transfer', name);
      strip.spans(track, color, 0.2, 0.8, (row, left, right) => {
        const column = track.columns.column[row];
        const word = right - left > WORDY_PX ? 'column ' : '';
        if (!Number.isNaN(column)) strip.label(left, right, colors.ink, `${word}${column}`);
      });
      return strip.symbols(trace.track('busWait', name), (x) => triangle(painter, x, top + 5, colors.fails));
    }
    case 'latch':
      return paintLatches(strip, lane, colors);
    case 'watch':
    case 'pin':
    case 'volts': {
      const track = trace.track(kind, name);
      const { value } = track.columns;
      if (lane.isWord) {
        return strip.cells(track, endPs, color, (row, left, right) => {
          painter.rect(
            left,
            top + 4,
            right - left - 1,
            height - 8,
            faded(color, value[row] === 0 ? 0.06 : 0.28),
          );
          strip.label(left, right, colors.text, valueText(lane, value[row]));
        });
      }
      // The line would strike a value through.
      strip.steps(track, endPs, color, (row, left, right) =>
        strip.plate(left, right, colors.text, colors.panel, valueText(lane, value[row])),
      );
      if (kind === 'volts')
        strip.symbols(trace.track('brownOut'), (x) => triangle(painter, x, top + 5, colors.fails));
      return;
    }
    case 'serial': {
      const track = trace.track('serial', name);
      strip.ticks(track, color, 0.2, 0.8);
      return strip.cells(track, endPs, 0, (row, left, right) =>
        strip.label(
          left + 1,
          Math.min(right, left + 22),
          colors.text,
          valueText(lane, track.columns.value[row]),
        ),
      );
    }
    case 'clockLoss':
      return strip.symbols(trace.track('clockLoss'), (x) => cross(painter, x, top + height / 2, color));
    case 'story':
  }
}
