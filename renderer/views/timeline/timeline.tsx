import { computed, signal, useSignal, type ReadonlySignal } from '@preact/signals';
import type { JSX, TargetedPointerEvent, TargetedWheelEvent } from 'preact';
import type { Picoseconds } from '../../../sim/kernel/time.js';
import { formatHertz, formatTime } from '../../../sim/words.js';
import { Canvas, type Size } from '../../draw/canvas.js';
import type { Painter } from '../../draw/painter.js';
import type { Run } from '../../engine/run.js';
import { markPs, pan, pointerPs, seek, visible, zoom } from '../../state/clock.js';
import { comparedRun } from '../../state/compare.js';
import { palette } from '../../state/palette.js';
import { cursorPs, run } from '../../state/runs.js';
import { finding, stepIndex } from '../../state/selection.js';
import { describe, type Detail } from './describe.js';
import { lanesOf, type Lane } from './lanes.js';
import { paintTimeline, RULER_PX, rulerBasePs } from './paint.js';

const LANE_PX = { least: 24, most: 38 };
const SNAP_PX = 5;
const DRAG_PX = 4;
const WHEEL_PX_PER_DOUBLING = 220;
const WHEEL_LINE_PX = 20;

const size = signal<Size>({ width: 0, height: 0 });
const scrollPx = signal(0);

function runLanes({ scenario, trace, report, feed, kept }: Run): Lane[] {
  return lanesOf({
    scenario,
    trace,
    report: report.value,
    endPs: kept.value.toPs,
    isMeasured: feed.kind !== 'simulated',
  });
}

const lanes = computed((): Lane[] => {
  if (!run.value) return [];
  const own = runLanes(run.value);
  const story: Lane[] = finding.value?.steps
    ? [
        {
          ...own[0],
          kind: 'story',
          label: finding.value.variable ?? 'steps',
          note: finding.value.kind,
          color: 'warns',
        },
      ]
    : [];
  const after = own.findLastIndex(({ kind }) => kind === 'task') + 1;
  if (!comparedRun.value) return own.toSpliced(after, 0, ...story);
  const isTelling = ({ kind }: Lane): boolean => ['turn', 'task', 'latch', 'pin'].includes(kind);
  const tagged = (each: Lane[], note: string): Lane[] =>
    each.filter(isTelling).map((lane) => ({ ...lane, note }));
  return [...tagged(own, 'A'), ...tagged(runLanes(comparedRun.value), 'B')];
});

const lanePx = computed(() =>
  Math.max(
    LANE_PX.least,
    Math.min(LANE_PX.most, Math.floor((size.value.height - RULER_PX) / lanes.value.length)),
  ),
);

/** Changes only when the labels do, and not with each new event. */
const labels = computed(() =>
  JSON.stringify(lanes.value.map(({ label, note, color }) => [label, note, color])),
);

function scene(): (painter: Painter) => void {
  const frame = {
    lanes: lanes.value,
    lanePx: lanePx.value,
    scrollPx: scrollPx.value,
    span: visible.value,
    kept: run.value?.kept.value ?? visible.value,
    settlePs: run.value?.feed.kind === 'simulated' ? run.value.scenario.settlePs : 0,
    steps: finding.value?.steps ?? [],
    stepIndex: stepIndex.value,
    colors: palette.value,
  };
  return (painter) => paintTimeline(painter, frame);
}

const px = (length: number): string => `${Math.round(length)}px`;
const psPerPx = (): number => (visible.value.toPs - visible.value.fromPs) / size.value.width;
const xOf = (atPs: Picoseconds): number =>
  Math.max(-1e4, Math.min(1e4, (atPs - visible.value.fromPs) / psPerPx()));

function pointAt(
  event: MouseEvent,
  element: Element,
): { x: number; y: number; atPs: Picoseconds; snappedPs: Picoseconds; detail?: Detail } {
  const box = element.getBoundingClientRect();
  const [x, y] = [event.clientX - box.left, event.clientY - box.top];
  const atPs = visible.value.fromPs + x * psPerPx();
  const lane =
    y < RULER_PX ? undefined : lanes.value[Math.floor((y - RULER_PX + scrollPx.value) / lanePx.value)];
  const reachPs = SNAP_PX * psPerPx();
  const detail = lane && describe(lane, atPs, reachPs);
  const [edgePs] = (detail?.edgesPs ?? [])
    .filter((each) => Math.abs(each - atPs) <= reachPs)
    .toSorted((a, b) => Math.abs(a - atPs) - Math.abs(b - atPs));
  return { x, y, atPs, snappedPs: edgePs ?? Math.round(atPs), detail };
}

/** A click sets the cursor and a drag pans; on the ruler a drag scrubs; with Shift both measure. */
function press(down: TargetedPointerEvent<HTMLElement>): void {
  if (down.button !== 0) return;
  const element = down.currentTarget;
  const start = pointAt(down, element);
  const cursorWasPs = cursorPs.value;
  let [lastX, isDrag] = [start.x, false];
  element.setPointerCapture(down.pointerId);
  const move = (event: PointerEvent): void => {
    const { x, snappedPs } = pointAt(event, element);
    isDrag ||= Math.abs(x - start.x) > DRAG_PX;
    if (!isDrag) return;
    if (down.shiftKey) markPs.value = start.snappedPs;
    if (down.shiftKey || start.y < RULER_PX)
      seek(Math.max(visible.value.fromPs, Math.min(visible.value.toPs, snappedPs)));
    else pan((lastX - x) / size.value.width);
    lastX = x;
  };
  const release = (): void => {
    element.removeEventListener('pointermove', move);
    if (isDrag) return;
    if (down.shiftKey) markPs.value = start.snappedPs;
    seek(down.shiftKey ? cursorWasPs : start.snappedPs);
  };
  element.addEventListener('pointermove', move);
  element.addEventListener('lostpointercapture', release, { once: true });
}

function wheel(event: TargetedWheelEvent<HTMLElement>): void {
  event.preventDefault();
  const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PX;
  const [acrossPx, downPx] = [event.deltaX * scale, event.deltaY * scale];
  if (event.shiftKey || Math.abs(acrossPx) > Math.abs(downPx)) pan((acrossPx || downPx) / size.value.width);
  else zoom(2 ** (downPx / WHEEL_PX_PER_DOUBLING), pointAt(event, event.currentTarget).atPs);
}

/** They are no part of the canvas, so playing draws nothing anew. */
function Cursors(): JSX.Element {
  const x = xOf(cursorPs.value);
  const otherPs = markPs.value;
  const lengthPs = Math.abs(cursorPs.value - (otherPs ?? 0));
  const [left, right] = [x, xOf(otherPs ?? 0)]
    .toSorted((a, b) => a - b)
    .map((edge) => Math.max(-1, Math.min(size.value.width + 1, edge)));
  return (
    <>
      <div class="cursor" style={{ transform: `translateX(${px(x)})` }} />
      {otherPs !== undefined && (
        <div class="measure" style={{ left: px(left), width: px(right - left + 1) }}>
          <output aria-label="Between the cursors">
            {formatTime(lengthPs, 6)}
            {lengthPs > 0 && <small> {formatHertz(1e12 / lengthPs)}</small>}
          </output>
        </div>
      )}
    </>
  );
}

function Tip({
  hover,
}: {
  hover: ReadonlySignal<{ x: number; y: number; detail: Detail } | undefined>;
}): JSX.Element | null {
  if (!hover.value) return null;
  const { x, y, detail } = hover.value;
  return (
    <div class="tip" role="tooltip" style={{ left: px(x), top: px(y) }}>
      <b>{detail.title}</b>
      <dl>{detail.rows.flatMap(([name, value]) => [<dt>{name}</dt>, <dd>{value}</dd>])}</dl>
    </div>
  );
}

const baseText = computed(() =>
  rulerBasePs(visible.value) > 0 ? formatTime(rulerBasePs(visible.value), 12) : '',
);

function Labels(): JSX.Element {
  return (
    <div class="lane-labels">
      <div class="base" style={{ height: px(RULER_PX) }}>
        {baseText}
      </div>
      <ul aria-label="Lanes" onScroll={({ currentTarget }) => (scrollPx.value = currentTarget.scrollTop)}>
        {(JSON.parse(labels.value) as string[][]).map(([label, note, color]) => (
          <li style={{ height: px(lanePx.value), '--lane': `var(--${color})` }} title={label}>
            <span>{label}</span>
            <small>{note}</small>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Timeline(): JSX.Element {
  const hover = useSignal<{ x: number; y: number; detail: Detail } | undefined>(undefined);
  const look = (event: TargetedPointerEvent<HTMLElement>): void => {
    const { atPs, detail } = pointAt(event, event.currentTarget);
    pointerPs.value = atPs;
    hover.value = detail && event.buttons === 0 ? { x: event.clientX, y: event.clientY, detail } : undefined;
  };
  return (
    <div class="timeline">
      <Labels />
      <div
        class="lanes"
        onPointerDown={press}
        onPointerMove={look}
        onPointerLeave={() => (hover.value = pointerPs.value = undefined)}
        onWheel={wheel}
      >
        <Canvas label="Timeline" scene={scene} size={size} />
        <Cursors />
      </div>
      <Tip hover={hover} />
    </div>
  );
}
