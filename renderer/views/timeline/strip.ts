// Draws tracks into one lane. Each walk jumps over what falls into the same pixel, so a frame costs the
// same for a million events as for a thousand.
import type { Picoseconds } from '../../../sim/core/time.js';
import { faded, type Color, type Painter } from '../../draw/painter.js';
import type { Span } from '../../engine/protocol.js';
import { extremes } from '../../trace/extremes.js';
import type { SpanTrack, Track, ValueTrack } from '../../trace/track.js';
import { Band } from './band.js';

/** Things nearer than this are drawn as one. */
const BUCKET_PX = 3;
/** Ticks that are further apart are drawn bolder. */
const SPARSE_PX = 120;
const SYMBOL_PX = 9;
const LABEL_PAD_PX = 4;
const PLATE_PX = 11;

export class Strip {
  private readonly pxPerPs: number;

  constructor(
    readonly painter: Painter,
    readonly span: Span,
    readonly top: number,
    readonly height: number,
    /** What lies before it is covered, so no label goes there. */
    private readonly coveredPs = -Infinity,
  ) {
    this.pxPerPs = painter.width / (span.toPs - span.fromPs);
  }

  /** Held just outside the canvas, where a GPU's floats are still exact. */
  x(atPs: Picoseconds): number {
    return Math.max(
      -SYMBOL_PX,
      Math.min(this.painter.width + SYMBOL_PX, (atPs - this.span.fromPs) * this.pxPerPs),
    );
  }

  get firstLabelX(): number {
    return Math.max(0, this.x(this.coveredPs));
  }

  /** The first of the texts that fits, centred in what is visible of [left, right]. False if none does. */
  label(left: number, right: number, color: Color, ...texts: string[]): boolean {
    const from = Math.max(left, this.firstLabelX);
    const to = Math.min(this.painter.width, right);
    const text = texts.find((each) => this.painter.textWidth(each) + LABEL_PAD_PX <= to - from);
    if (text) this.painter.text(text, (from + to) / 2, this.top + this.height / 2, color, 0.5);
    return text !== undefined;
  }

  /** A label on a ground of its own. */
  plate(left: number, right: number, color: Color, ground: Color, text: string): void {
    const [from, to] = [Math.max(left, this.firstLabelX), Math.min(this.painter.width, right)];
    const width = this.painter.textWidth(text) + LABEL_PAD_PX;
    if (width + LABEL_PAD_PX > to - from) return;
    this.painter.rect(
      (from + to - width) / 2,
      this.top + (this.height - PLATE_PX) / 2,
      width,
      PLATE_PX,
      ground,
    );
    this.label(left, right, color, text);
  }

  /** Just before `right`, if there is room to spare from `left` on. */
  labelBefore(left: number, right: number, color: Color, text: string): void {
    if (right - Math.max(0, left) > 1.5 * this.painter.textWidth(text))
      this.painter.text(text, right - 2 * LABEL_PAD_PX, this.top + this.height / 2, color, 1);
  }

  /** Visits the visible rows in groups that lie within `groupPx`, beginning with the last row before them. */
  walk(track: Track, groupPx: number, visit: (first: number, last: number) => void): void {
    const groupPs = groupPx / this.pxPerPs;
    let first = Math.max(0, track.indexAt(this.span.fromPs));
    for (let rows = 0; first < track.length && track.timeOf(first) <= this.span.toPs;) {
      // A group mostly has as many rows as the one before.
      const last = track.indexNear(track.timeOf(first) + groupPs, first + rows);
      visit(first, last);
      rows = last - first;
      first = last + 1;
    }
  }

  /** Thin lines, or a band where they are too many to tell apart. `from` and `to` are shares of the height. */
  ticks(track: Track, color: Color, from: number, to: number, bandAlpha = 0.4): void {
    const [y, height] = [this.top + from * this.height, (to - from) * this.height];
    const band = new Band(this.painter, y + height, faded(color, bandAlpha));
    this.walk(track, BUCKET_PX, (first, last) => {
      const x = this.x(track.timeOf(first));
      // In a dense stretch a group may hold one row by chance, which must not stand out.
      const neighbourPs = track.length === 1 ? Infinity : track.timeOf(first === 0 ? 1 : first - 1);
      const gapPx = Math.abs(track.timeOf(first) - neighbourPs) * this.pxPerPs;
      if (first === last && gapPx > BUCKET_PX)
        this.painter.rect(x, y, gapPx > SPARSE_PX ? 2 : 1, height, color);
      else if (bandAlpha > 0) band.add(x, this.groupEnd(track, last), height);
    });
    band.finish();
  }

  /** One symbol for each group of marks. */
  symbols(track: Track, draw: (x: number) => void): void {
    this.walk(track, SYMBOL_PX + 2, (first, last) => {
      const row = track.timeOf(first) < this.span.fromPs ? last : first;
      if (track.timeOf(row) >= this.span.fromPs) draw(this.x(track.timeOf(row)));
    });
  }

  /** Bars. Where they are too many, the bar's height is the share of the time that they fill. */
  spans(
    track: SpanTrack,
    color: Color,
    from: number,
    to: number,
    caption?: (row: number, left: number, right: number) => void,
  ): void {
    const { atPs, endPs, busyPs } = track.columns;
    const [y, height] = [this.top + from * this.height, (to - from) * this.height];
    const [wash, load] = [faded(color, 0.16), color].map((each) => new Band(this.painter, y + height, each));
    const bar = (row: number): void => {
      if (endPs[row] < this.span.fromPs) return;
      const left = this.x(atPs[row]);
      const right = this.x(endPs[row]);
      // A gap keeps jobs that run back to back apart.
      this.painter.rect(
        left,
        y,
        right - left > 2 * BUCKET_PX ? right - left - 1 : right - left,
        height,
        color,
      );
      if (right - left > 4 * BUCKET_PX) caption?.(row, left, right);
    };
    this.walk(track, BUCKET_PX, (first, last) => {
      if (first === last) return bar(first);
      const isLastLong = (endPs[last] - atPs[last]) * this.pxPerPs > BUCKET_PX;
      const final = isLastLong ? last - 1 : last;
      const left = this.x(atPs[first]);
      const right = this.groupEnd(track, final);
      const filledPs = busyPs[final] - busyPs[first] + endPs[first] - atPs[first];
      const filled = Math.max(1, height * Math.min(1, (filledPs * this.pxPerPs) / (right - left || 1)));
      if (from < 0.25) wash.add(left, right, height);
      load.add(left, right, Math.round(filled));
      if (isLastLong) bar(last);
    });
    wash.finish();
    load.finish();
  }

  /** The time up to `untilPs` that a track's spans leave free, drawn as `spans` draws. */
  gaps(track: SpanTrack, untilPs: Picoseconds, color: Color, from: number, to: number): void {
    const { atPs, endPs, busyPs } = track.columns;
    const [y, height] = [this.top + from * this.height, (to - from) * this.height];
    const band = new Band(this.painter, y + height, color);
    let freeX = this.x(0);
    const fillTo = (right: number): void => {
      if (right > freeX) band.add(freeX, right, Math.round(height));
    };
    this.walk(track, BUCKET_PX, (first, last) => {
      const left = this.x(atPs[first]);
      const takenPx = (busyPs[last] - busyPs[first] + endPs[first] - atPs[first]) * this.pxPerPs;
      const isLastLong = (endPs[last] - atPs[last]) * this.pxPerPs > 1;
      fillTo(left);
      freeX = isLastLong ? this.x(endPs[last]) : this.groupEnd(track, last);
      if (!isLastLong && freeX > left)
        band.add(left, freeX, Math.round(height * Math.max(0, 1 - takenPx / (freeX - left))));
    });
    fillTo(this.x(untilPs));
    band.finish();
  }

  /** Each row lasts until the next, and the last one until `endPs`. */
  cells(
    track: Track,
    endPs: Picoseconds,
    color: Color,
    draw: (row: number, left: number, right: number) => void,
  ): void {
    const band = new Band(this.painter, this.top + this.height - 4, faded(color, 0.3));
    this.walk(track, BUCKET_PX, (first, last) => {
      const left = this.x(track.timeOf(first));
      const lastLeft = this.x(track.timeOf(last));
      const right = this.x(last + 1 < track.length ? track.timeOf(last + 1) : endPs);
      const isLastWide = right - lastLeft > BUCKET_PX;
      if (first < last || !isLastWide) band.add(left, isLastWide ? lastLeft : right, this.height - 8);
      if (isLastWide) draw(last, lastLeft, right);
    });
    band.finish();
  }

  /** A step chart, scaled to the whole track. */
  steps(
    track: ValueTrack,
    endPs: Picoseconds,
    color: Color,
    caption: (row: number, left: number, right: number) => void,
  ): void {
    if (track.length === 0) return;
    const { atPs, value } = track.columns;
    const all = extremes(track, 0, track.length - 1);
    const bottom = this.top + this.height - 4;
    const yOf = (level: number): number =>
      bottom - ((this.height - 8) * (level - all.low)) / (all.high - all.low || 1);
    const wash = faded(color, 0.14);
    this.walk(track, 1, (first, last) => {
      const [left, right] = [this.x(atPs[first]), this.x(last + 1 < track.length ? atPs[last + 1] : endPs)];
      const { low, high } = extremes(track, Math.max(0, first - 1), last);
      const y = yOf(value[last]);
      this.painter.rect(left, y, right - left, bottom + 1 - y, wash);
      this.painter.rect(left, yOf(high), 1, yOf(low) - yOf(high) + 1, color);
      this.painter.rect(left, y, right - left, 1, color);
      if (right - left > 4 * BUCKET_PX) caption(last, left, right);
    });
  }

  /** A group reaches to the next row if that is near, so that a dense stretch has no gaps. */
  private groupEnd(track: Track, last: number): number {
    const x = this.x(track.timeOf(last));
    const next = last + 1 < track.length ? this.x(track.timeOf(last + 1)) : Infinity;
    return next - x <= BUCKET_PX ? next : x + 1;
  }
}
