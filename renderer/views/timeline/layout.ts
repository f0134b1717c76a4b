// Which lanes the timeline shows now, and where they and a time lie on the screen.
import { computed, signal } from '@preact/signals';
import type { Picoseconds } from '../../../sim/core/time.js';
import type { Size } from '../../ui/use-size.js';
import type { Run } from '../../engine/run.js';
import { visible } from '../../state/clock.js';
import { comparedRun } from '../../state/compare.js';
import { scenarioFile } from '../../state/document.js';
import { run } from '../../state/runs.js';
import { finding } from '../../state/selection.js';
import { lanesOf, type Lane } from './lanes.js';
import { RULER_PX } from './paint.js';

const LANE_PX = { least: 21, most: 42 };

export const size = signal<Size>({ width: 0, height: 0 });
export const scrollPx = signal(0);

function runLanes({ scenario, trace, report, feed, kept, nowPs }: Run): Lane[] {
  return lanesOf({
    scenario,
    trace,
    report: report.value,
    fromPs: kept.value.fromPs,
    endPs: kept.value.toPs,
    ranPs: nowPs.value,
    isMeasured: feed.kind !== 'simulated',
  });
}

const allLanes = computed((): Lane[] => {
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
  const after = own.findLastIndex(({ kind }) => kind === 'task' || kind === 'main') + 1;
  if (!comparedRun.value) return own.toSpliced(after, 0, ...story);
  const isTelling = ({ kind }: Lane): boolean =>
    ['turn', 'restart', 'task', 'main', 'latch', 'pin'].includes(kind);
  const tagged = (each: Lane[], note: string): Lane[] =>
    each.filter(isTelling).map((lane) => ({ ...lane, note }));
  return [...tagged(own, 'A'), ...tagged(runLanes(comparedRun.value), 'B')];
});

/** A lane stays hidden through edits, until another scenario opens. */
const hidden = signal<{ file: unknown; keys: readonly string[] }>({ file: undefined, keys: [] });
const hiddenKeys = computed(() => (hidden.value.file === scenarioFile.value ? hidden.value.keys : []));

export const keyOf = ({ kind, name }: Lane): string => `${kind} ${name}`;

export function hideLane(key: string): void {
  hidden.value = { file: scenarioFile.value, keys: [...hiddenKeys.value, key] };
}

export function showAllLanes(): void {
  hidden.value = { file: undefined, keys: [] };
}

export const lanes = computed(() => allLanes.value.filter((lane) => !hiddenKeys.value.includes(keyOf(lane))));
export const hiddenCount = computed(() => allLanes.value.length - lanes.value.length);

const roomPx = computed(() => size.value.height - RULER_PX);
/** Where not all fit, a whole number of them does. */
const lanesInView = computed(() =>
  Math.max(1, Math.min(lanes.value.length, Math.floor(roomPx.value / LANE_PX.least))),
);

export const lanePx = computed(() =>
  Math.max(LANE_PX.least, Math.min(LANE_PX.most, roomPx.value / lanesInView.value)),
);
export const lanesBelow = computed(() =>
  Math.max(0, lanes.value.length - Math.round((scrollPx.value + roomPx.value) / lanePx.value - 0.25)),
);

export const psPerPx = (): number => (visible.value.toPs - visible.value.fromPs) / size.value.width;
export const xOf = (atPs: Picoseconds): number =>
  Math.max(-1e4, Math.min(1e4, (atPs - visible.value.fromPs) / psPerPx()));
