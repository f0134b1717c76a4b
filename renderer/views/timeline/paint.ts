// One frame of the timeline.
import type { FindingStep } from '../../../sim/analysis/report-types.js';
import { axis } from '../../../sim/formats/html/axis.js';
import { usToPs, type Picoseconds } from '../../../sim/kernel/time.js';
import { formatTime } from '../../../sim/words.js';
import { faded, type Painter } from '../../draw/painter.js';
import type { Span } from '../../engine/protocol.js';
import type { Palette } from '../../state/palette.js';
import type { Lane } from './lanes.js';
import { paintLane } from './paint-lane.js';
import { Strip } from './strip.js';

export const RULER_PX = 22;
const TICK_SPACING_PX = 90;
const BADGE_PX = 15;
const CHIP_GAP_PX = 6;

export interface Scene {
  readonly lanes: readonly Lane[];
  readonly lanePx: number;
  readonly scrollPx: number;
  readonly span: Span;
  /** What the trace holds, and where the report begins. */
  readonly kept: Span;
  readonly settlePs: Picoseconds;
  readonly steps: readonly FindingStep[];
  readonly stepIndex: number | undefined;
  readonly colors: Palette;
}

/** Deep in, the ruler counts from a round time, as whole times would not fit. */
export function rulerBasePs({ fromPs, toPs }: Span): Picoseconds {
  const roundPs = 10 ** Math.ceil(Math.log10(toPs - fromPs));
  return fromPs < 30 * roundPs ? 0 : Math.floor(fromPs / roundPs) * roundPs;
}

/** Lefts for chips of these widths, each as near its wish as it can be without touching the next. */
export function spread(wishes: readonly number[], widths: readonly number[], room: number): number[] {
  const lefts: number[] = [];
  wishes.forEach((wish, at) =>
    lefts.push(Math.max(wish, at === 0 ? 0 : lefts[at - 1] + widths[at - 1] + CHIP_GAP_PX)),
  );
  for (let at = lefts.length - 1, limit = room; at >= 0; limit = lefts[at--] - CHIP_GAP_PX) {
    lefts[at] = Math.min(lefts[at], limit - widths[at]);
  }
  return lefts;
}

/** A race's steps as numbered chips, each tied to its moment in its task's lane. */
function paintStory(
  strip: Strip,
  { steps, stepIndex, lanes, colors }: Scene,
  topOf: (lane: number) => number,
): void {
  const { painter, top, height } = strip;
  const shown = [...steps.entries()]
    .map(([index, step]) => ({ index, step, x: strip.x(usToPs(step.atUs)) }))
    .filter(({ x }) => x >= 0 && x <= painter.width);
  if (shown.length > 1 && shown.at(-1)!.x - shown[0].x < 2 && steps.at(-1)!.atUs > steps[0].atUs) {
    return strip.label(0, painter.width, colors.dim, 'zoom in to see the steps');
  }
  const wordings = [
    (step: FindingStep) => step.text.replace(/^.*?(?=reads |sets )/, '').replace(`${step.task} `, ''),
    (step: FindingStep) => String(step.value ?? ''),
  ];
  const widthsOf = (word: (step: FindingStep) => string): number[] =>
    shown.map(({ step }) => painter.textWidth(word(step)) + BADGE_PX + 12);
  const word =
    wordings.find(
      (each) => widthsOf(each).reduce((sum, width) => sum + width + CHIP_GAP_PX, 0) < painter.width,
    ) ?? wordings[1];
  const widths = widthsOf(word);
  const lefts = spread(
    shown.map(({ x }, at) => x - widths[at] / 2),
    widths,
    painter.width - 4,
  );
  const chipTop = top + height - 18;

  shown.forEach(({ index, step, x }, at) => {
    const color = index === stepIndex ? colors.accent : colors.warns;
    const lane = lanes.findIndex(({ kind, name }) => kind === 'task' && name === step.task);
    const fromY = lane < 0 ? top : topOf(lane) + height / 2;
    const left = lefts[at];
    const footX = Math.max(left + BADGE_PX / 2, Math.min(left + widths[at] - 4, x));
    painter.rect(x, fromY, 1, top - fromY + 1, faded(color, 0.8));
    painter.rect(x - 2, fromY - 2, 5, 5, color);
    painter.rect(Math.min(x, footX), top + 1 + (at % 2), Math.abs(x - footX), 1, faded(color, 0.8));
    painter.rect(footX, top + 1, 1, chipTop - top, faded(color, 0.8));
    painter.rect(left, chipTop, widths[at], 16, colors.panel);
    painter.rect(left, chipTop, widths[at], 16, faded(color, 0.2));
    painter.rect(left, chipTop, BADGE_PX, 16, color);
    painter.text(String(index + 1), left + BADGE_PX / 2, chipTop + 8, colors.ink, 0.5);
    painter.text(word(step), left + BADGE_PX + 6, chipTop + 8, colors.text);
  });
}

export function paintTimeline(painter: Painter, scene: Scene): void {
  const { lanes, lanePx, scrollPx, span, kept, settlePs, colors } = scene;
  const { width, height } = painter;
  const whole = new Strip(painter, span, 0, RULER_PX);
  const basePs = rulerBasePs(span);
  const { ticks } = axis([span.fromPs - basePs, span.toPs - basePs], [0, width], width / TICK_SPACING_PX);
  const topOf = (lane: number): number => RULER_PX + lane * lanePx - scrollPx;

  for (const tickPs of ticks) painter.rect(whole.x(basePs + tickPs), 0, 1, height, faded(colors.line, 0.7));
  lanes.forEach((lane, index) => {
    const strip = new Strip(painter, span, topOf(index), lanePx);
    if (strip.top + lanePx < RULER_PX || strip.top > height) return;
    painter.rect(0, strip.top + lanePx - 1, width, 1, faded(colors.line, 0.7));
    if (lane.kind === 'story') paintStory(strip, scene, topOf);
    else paintLane(strip, lane, colors);
  });

  const veil = (fromPs: Picoseconds, toPs: Picoseconds, text: string): void => {
    const [left, right] = [whole.x(fromPs), whole.x(toPs)];
    if (right - left < 1) return;
    painter.rect(left, RULER_PX, right - left, height, faded(colors.panel, 0.55));
    new Strip(painter, span, height - 20, 20).label(left, right, colors.dim, text);
  };
  veil(0, settlePs, 'settling');
  veil(0, kept.fromPs, 'click to load');
  veil(kept.toPs, span.toPs, '');

  painter.rect(0, 0, width, RULER_PX, colors.panel);
  painter.rect(0, RULER_PX - 1, width, 1, colors.line);
  for (const tickPs of ticks) {
    const x = whole.x(basePs + tickPs);
    painter.rect(x, RULER_PX - 7, 1, 6, colors.dim);
    if (x < width - 44)
      painter.text(`${basePs > 0 ? '+' : ''}${formatTime(tickPs, 7)}`, x + 4, RULER_PX / 2, colors.dim);
  }
}
