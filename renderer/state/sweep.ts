// The map: the open scenario run over a grid of two knobs, while the map is in view.
import { computed, effect, signal } from '@preact/signals';
import type { SweepPoint } from '../../sim/analysis/sweep/point.js';
import { stopsAround, type Knob } from '../edit/knobs.js';
import { valuesWith } from '../edit/overrides.js';
import type { ScenarioText } from '../engine/protocol.js';
import { fileChanges } from './document.js';
import { knobs } from './knobs.js';
import { stage } from './layout.js';
import { fail } from './notices.js';
import { PointPool } from './points.js';
import { run } from './runs.js';
import { beginWork } from './work.js';

/** A sketch is slower to run than a model, and each row takes a build of it. */
const CELLS = { model: { across: 20, up: 12 }, sketch: { across: 10, up: 7 } };

export interface MapAxis {
  readonly knob: Knob;
  readonly values: readonly number[];
}

export interface Sweep {
  readonly written: ScenarioText;
  readonly across: MapAxis;
  readonly up: MapAxis;
  /** By row from the bottom, then by column. */
  readonly points: (SweepPoint | undefined)[];
}

export const upKnobId = signal('step');
const recentres = signal(0);
export const recentre = (): void => void recentres.value++;

export const mapKnobs = computed(() => {
  const [across, ...others] = knobs.value;
  return others.length > 0
    ? { across, others, up: others.find(({ id }) => id === upKnobId.value) ?? others[0] }
    : undefined;
});

/** All that the map depends on. Its own two knobs are left out, so that picking a point keeps it. */
const subject = computed(() => {
  if (!mapKnobs.value) return undefined;
  const { across, up } = mapKnobs.value;
  const blanks = Object.keys({ ...across.overrides(1), ...up.overrides(1) }).map((path) => [path, 0]);
  return JSON.stringify([
    valuesWith(run.value!.outline.data, Object.fromEntries(blanks)),
    run.value!.written.path,
    run.value!.written.edits,
    fileChanges.value,
    recentres.value,
  ]);
});

export const sweep = signal<Sweep | undefined>(undefined);
/** Views read it to follow the points. */
export const pointsDone = signal(0);

export const isSweepStopped = signal(false);

export const valuesAt = ({ across, up }: Sweep, cell: number): [number, number] => [
  across.values[cell % across.values.length],
  up.values[Math.floor(cell / across.values.length)],
];

/** Far-apart cells first, so that the map's shape shows early. */
function coarseToFine({ across, points }: Sweep): number[] {
  const coarseness = (cell: number): number => {
    const bits = (cell % across.values.length) | Math.floor(cell / across.values.length) | 8;
    return bits & -bits;
  };
  return [...points.keys()].filter((cell) => !points[cell]).toSorted((a, b) => coarseness(b) - coarseness(a));
}

function fill(grid: Sweep): () => void {
  const cancel = (): void => void (isSweepStopped.value = true);
  const pool = new PointPool(grid.written, cancel);
  const work = beginWork('Drawing the map', cancel);
  const end = (): void => {
    pool.end();
    work.end();
  };
  const runs = coarseToFine(grid).map(async (cell) => {
    const [x, y] = valuesAt(grid, cell);
    grid.points[cell] = await pool.run({ ...grid.across.knob.overrides(x), ...grid.up.knob.overrides(y) });
    work.step.value = `${++pointsDone.value} of ${grid.points.length} points`;
  });
  void Promise.all(runs).catch(fail).finally(end);
  return end;
}

export function followSweep(): void {
  let swept: string | undefined;
  effect(() => {
    if (stage.value !== 'Map') return undefined;
    if (subject.value !== swept) {
      swept = subject.value;
      const chosen = mapKnobs.peek();
      const cells = CELLS[chosen?.up.rebuilds ? 'sketch' : 'model'];
      const across = chosen && {
        knob: chosen.across,
        values: stopsAround(chosen.across, 0.4, 2, cells.across),
      };
      const up = chosen && {
        knob: chosen.up,
        values: stopsAround(chosen.up, 0.2, 4, cells.up),
      };
      const points = Array.from(
        { length: across && up ? across.values.length * up.values.length : 0 },
        () => undefined,
      );
      sweep.value = across && up && { written: run.peek()!.written, across, up, points };
      pointsDone.value = 0;
      isSweepStopped.value = false;
    }
    const grid = sweep.peek();
    return isSweepStopped.value ? undefined : grid && fill(grid);
  });
}
