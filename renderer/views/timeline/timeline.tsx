import { useSignal, type ReadonlySignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { formatHertz, formatTime } from '../../../sim/core/words.js';
import { Canvas } from '../../draw/canvas.js';
import type { Painter } from '../../draw/painter.js';
import { markPs, pointerPs, visible } from '../../state/clock.js';
import { palette } from '../../state/palette.js';
import { cursorPs, run } from '../../state/runs.js';
import { finding, stepIndex } from '../../state/selection.js';
import type { Detail } from './describe.js';
import { pointAt, press, wheel } from './gestures.js';
import { Labels } from './labels.js';
import { lanePx, lanes, scrollPx, size, xOf } from './layout.js';
import { showsVariables } from './moment.js';
import { openLit } from './opening.js';
import { paintTimeline } from './paint.js';
import { Variables } from './variables.js';

function scene(): (painter: Painter) => unknown {
  const frame = {
    lanes: lanes.value,
    lanePx: lanePx.value,
    scrollPx: scrollPx.value,
    span: visible.value,
    canReload: run.value?.feed.kind !== 'live',
    settlePs: run.value?.feed.kind === 'simulated' ? run.value.scenario.settlePs : 0,
    steps: finding.value?.steps ?? [],
    stepIndex: stepIndex.value,
    colors: palette.value,
  };
  const kept = run.value?.kept.value ?? visible.value;
  return (painter) => {
    paintTimeline(painter, frame);
    return { kept };
  };
}

const px = (length: number): string => `${Math.round(length)}px`;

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

export function Timeline(): JSX.Element {
  const hover = useSignal<{ x: number; y: number; detail: Detail } | undefined>(undefined);
  useLayoutEffect(openLit, []);
  const look = (event: MouseEvent & { currentTarget: HTMLElement }): void => {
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
        onWheel={(event) => {
          wheel(event);
          look(event);
        }}
      >
        <Canvas label="Timeline" scene={scene} size={size} />
        <Cursors />
      </div>
      {showsVariables.value && <Variables />}
      <Tip hover={hover} />
    </div>
  );
}
