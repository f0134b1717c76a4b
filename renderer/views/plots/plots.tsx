import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { MirroredTurn } from '../../../hw-bridge/mirror/divergence.js';
import { psToSeconds, secondsToPs } from '../../../sim/core/time.js';
import { withinTurn } from '../../../sim/mechanics/path.js';
import type { Span } from '../../engine/protocol.js';
import { seek } from '../../state/clock.js';
import { cursorPs, report, run } from '../../state/runs.js';
import { Plot, type Chart } from './plot.js';
import { errorsByAngle, responseHistogram, speedSeries } from './series.js';

const DEGREES = Array.from({ length: 360 }, (_, degree) => degree + 0.5);

/** The plots follow a growing run at the pace of its reports, and not with each event. */
const settled = computed(() => {
  const shown = run.value;
  if (!shown || !report.value) return undefined;
  const kept = shown.kept.peek();
  const fromPs = Math.max(kept.fromPs, shown.feed.kind === 'simulated' ? shown.scenario.settlePs : 0);
  const xRange = [psToSeconds(kept.fromPs), psToSeconds(Math.max(kept.toPs, kept.fromPs + 1))] as const;
  return { shown, kept, reported: { fromPs, toPs: kept.toPs }, overTime: { xUnit: 's', xRange } };
});

const isMeasured = computed(() => run.value !== undefined && run.value.feed.kind !== 'simulated');

/** One figure of each turn, as the rotor made it and as the twin would have. */
function twinChart(
  unit: string,
  leastSpan: number,
  pick: (side: MirroredTurn['predicted']) => number | undefined,
): Chart | undefined {
  const { shown, overTime } = settled.value!;
  const lines = (['measured', 'predicted'] as const).map((side) => ({
    label: side,
    unit,
    color: side === 'measured' ? ('holds' as const) : ('warns' as const),
    shape: side === 'measured' ? undefined : ('dashes' as const),
    values: shown.turns.map((turn) => pick(turn[side]) ?? null),
  }));
  return shown.turns.length > 0
    ? { ...overTime, leastSpan, x: shown.turns.map(({ atUs }) => atUs / 1e6), lines }
    : undefined;
}

const speed = computed((): Chart | undefined => {
  if (!settled.value?.shown.trace.rotorAt(0)) return undefined;
  if (isMeasured.value) return twinChart('rpm', 20, ({ rpm }) => rpm);
  const { shown, kept, overTime } = settled.value;
  const { seconds, rpm, amps } = speedSeries(shown.trace, kept);
  const current = {
    label: 'current',
    unit: 'A',
    color: 'warns',
    shape: 'dashes',
    isSecond: true,
    values: amps,
  } as const;
  return {
    ...overTime,
    leastSpan: 20,
    x: seconds,
    lines: [
      { label: 'rpm', unit: 'rpm', color: 'holds', values: rpm },
      ...(shown.scenario.rotor?.motor ? [current] : []),
    ],
  };
});

const latency = computed(() => settled.value && twinChart('µs', 10, ({ timing }) => timing?.worstLatencyUs));
const columnsShown = computed(
  () => settled.value && twinChart('columns', 4, ({ timing }) => timing?.columnsShown),
);

/** Firmware that numbers no columns has no true place, so its picture's angle counts from the first turn's. */
const isFromLight = computed(
  () => report.value?.image.source === 'light' && report.value.image.offsetDeg === null,
);

const offsets = computed((): Chart | undefined => {
  const turns = report.value?.revolutions ?? [];
  let movedDeg = 0;
  const anglesDeg = turns.map(({ offsetDeg, stepDeg = 0 }) =>
    isFromLight.value ? (movedDeg += stepDeg) : offsetDeg,
  );
  if (!settled.value || report.value!.image.jitterDeg === null || anglesDeg.every((deg) => deg === null))
    return undefined;
  const last = turns.at(-1)!;
  const x = [...turns.map(({ startUs }) => startUs / 1e6), (last.startUs + last.periodUs) / 1e6];
  const values = [...anglesDeg, anglesDeg.at(-1)!];
  return {
    ...settled.value.overTime,
    xRange: [psToSeconds(settled.value.reported.fromPs), settled.value.overTime.xRange[1]],
    leastSpan: 2,
    x,
    lines: [{ label: '', unit: '°', color: 'holds', shape: 'steps', values }],
  };
});

const turnRow = computed(() => (report.value ? run.value!.trace.track('turn').indexAt(cursorPs.value) : -1));
const ownTurn = computed((): Span => {
  const turns = settled.value!.shown.trace.track('turn');
  return {
    fromPs: turnRow.value < 0 ? 0 : turns.timeOf(turnRow.value),
    toPs: turnRow.value + 1 < turns.length ? turns.timeOf(turnRow.value + 1) : Infinity,
  };
});
const errorsIn = (span: Span, reachDeg = 0): ReturnType<typeof errorsByAngle> =>
  errorsByAngle(run.value!.trace, run.value!.scenario.display!.columns, span, reachDeg);

/** Latches fall a column apart, so the range at an angle takes in those that lie within half of that. */
const allErrors = computed(() => {
  const display = settled.value?.shown.scenario.display;
  return display && errorsIn(settled.value!.reported, Math.ceil(180 / display.columns));
});

const errors = computed((): Chart | undefined => {
  if (!allErrors.value?.lowDeg.some((error) => error !== null)) return undefined;
  const band = { unit: '°', shape: 'band', color: 'dim' } as const;
  const lines = [
    { ...band, label: 'all turns', values: allErrors.value.highDeg },
    { ...band, label: '', values: allErrors.value.lowDeg },
    { unit: '°', shape: 'dots', label: 'this turn', color: 'warns', values: errorsIn(ownTurn.value).highDeg },
  ] as const;
  return { xUnit: '°', xRange: [0, 360], xTicks: [0, 90, 180, 270, 360], leastSpan: 2, x: DEGREES, lines };
});

const chosenTask = signal('');
const tasks = computed(() =>
  Object.entries(report.value?.tasks ?? {})
    .filter(([, { completed }]) => completed > 0)
    .toSorted(([, a], [, b]) => b.cpuLoad - a.cpuLoad)
    .map(([name]) => name),
);
const task = computed(() => (tasks.value.includes(chosenTask.value) ? chosenTask.value : tasks.value.at(0)));

const responses = computed((): Chart | undefined => {
  if (!settled.value || task.value === undefined) return undefined;
  const { middlesUs, onTime, late } = responseHistogram(
    settled.value.shown.trace,
    task.value,
    settled.value.reported.fromPs,
  );
  const bars = { unit: 'jobs', shape: 'bars' } as const;
  const lines = [
    // The late ones stand in front of the sum.
    {
      ...bars,
      label: 'on time',
      color: 'holds',
      values: onTime.map((count, bar) => count && count + (late[bar] ?? 0)),
    },
    { ...bars, label: 'late', color: 'fails', values: late },
  ] as const;
  return { xUnit: 'µs', leastSpan: 1, x: middlesUs, lines };
});

const cursorSeconds = computed(() => psToSeconds(cursorPs.value));
const cursorDegrees = computed(
  () => 360 * withinTurn(run.value?.trace.rotorAt(cursorPs.value)?.angleTurns ?? 0),
);
const OVER_TIME = { cursorX: cursorSeconds, onPick: (seconds: number) => seek(secondsToPs(seconds)) };

function seekAngle(degrees: number): void {
  const { fromPs, toPs } = ownTurn.value;
  if (toPs < Infinity) seek(fromPs + ((toPs - fromPs) * degrees) / 360);
}

export function Plots(): JSX.Element {
  return (
    <div class={isMeasured.value ? 'plots six' : 'plots'}>
      <Plot key="speed" title="Speed" chart={speed} {...OVER_TIME} />
      {isMeasured.value && <Plot key="latency" title="Latency (µs)" chart={latency} {...OVER_TIME} />}
      {isMeasured.value && <Plot key="columns" title="Columns" chart={columnsShown} {...OVER_TIME} />}
      <Plot
        key="offsets"
        title={isFromLight.value ? 'Angle of the picture' : 'Offset per turn'}
        chart={offsets}
        {...OVER_TIME}
      />
      <Plot
        key="errors"
        title="Error by angle"
        chart={errors}
        cursorX={cursorDegrees}
        onPick={seekAngle}
        whyEmpty={
          isFromLight.value
            ? 'This needs to know which column each send is, and the firmware does not tell.'
            : undefined
        }
      />
      <Plot key="responses" title="Response" chart={responses}>
        {task.value !== undefined && (
          <select
            aria-label="Task"
            value={task.value}
            onChange={({ currentTarget }) => (chosenTask.value = currentTarget.value)}
          >
            {tasks.value.map((name) => (
              <option>{name}</option>
            ))}
          </select>
        )}
      </Plot>
    </div>
  );
}
