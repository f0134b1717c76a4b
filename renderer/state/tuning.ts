// "Find best": the largest speed or column count that holds.
import { computed, effect, signal } from '@preact/signals';
import type { Tuning } from '../../sim/analysis/tune/tune.js';
import { drivesPins } from '../../sim/scenario/firmware.js';
import { fileChanges, written } from './document.js';
import { knobs } from './knobs.js';
import { fail } from './notices.js';
import { PointPool } from './points.js';
import { run } from './runs.js';
import { beginWork } from './work.js';
import { startWorker } from './workers.js';

/** A design that sits on its limit fails at the first disturbance. */
const MARGIN = 0.05;

/** What can be maximized, as labels by path. */
export const goals = computed((): Record<string, string> => {
  if (!run.value) return {};
  const { scenario } = run.value;
  if (scenario.firmware?.kind === 'capture') return {};
  const constants = knobs.value.filter(({ rebuilds }) => rebuilds);
  return {
    ...(scenario.display && !drivesPins(scenario.firmware) && { 'display.columns': 'Most columns' }),
    ...(scenario.rotor && { 'rotor.speed': 'Highest speed' }),
    ...Object.fromEntries(constants.map(({ id, label }) => [id, `Largest ${label}`])),
  };
});

export const best = signal<Tuning | undefined>(undefined);
/** While a search is under way. */
export const stopTuning = signal<(() => void) | undefined>(undefined);

export function findBest(path: string): void {
  let runs = 0;
  const pool = new PointPool(written.value!, () => stop());
  const { call, end } = startWorker({
    async point(values) {
      const point = await pool.run(values);
      work.step.value = `run ${++runs}, at ${values[path] ?? Object.values(values)[0]}`;
      return point;
    },
  });
  const stop = (): void => {
    pool.end();
    end();
    work.end();
    stopTuning.value = undefined;
  };
  const work = beginWork('Finding the best', stop);
  best.value = undefined;
  stopTuning.value = stop;
  void call('tune', written.value!, path, MARGIN)
    .then((tuning) => (best.value = tuning), fail)
    .finally(stop);
}

/** A result speaks of the text that it was found for. */
export function followTuning(): void {
  effect(() => {
    void [written.value, fileChanges.value];
    stopTuning.peek()?.();
    best.value = undefined;
  });
}
