// The firmware at the time cursor, asked of the run's worker while the variables are shown.
import { computed, effect, signal } from '@preact/signals';
import type { Place } from '../../../sim/core/errors.js';
import type { Picoseconds } from '../../../sim/core/time.js';
import type { Run } from '../../engine/run.js';
import { isPlaying } from '../../state/clock.js';
import { cursorPs, run } from '../../state/runs.js';
import type { Moment } from '../../trace/moments.js';

export const showsVariables = signal(false);

/** The latest that came, which may be of an earlier cursor, and the values that it replaced. */
export const held = signal<
  (Moment & { run: Run; atPs: Picoseconds; before?: Moment['variables'] }) | undefined
>(undefined);

export const isCurrent = computed(
  () => !isPlaying.value && held.value?.run === run.value && held.value?.atPs === cursorPs.value,
);

/** Where each core stands at the cursor, for the editor to mark. */
export const currentLines = computed((): Place[] =>
  isCurrent.value ? held.value!.running.flatMap(({ place }) => (place?.line ? place : [])) : [],
);

/** Why there is nothing to show, if so. */
export const obstacle = computed((): string | undefined => {
  if (!run.value) return 'It has not run yet.';
  const { firmware } = run.value.scenario;
  if (!firmware) return 'This scenario has no firmware.';
  if (firmware.kind === 'capture') return 'A capture holds the wires, and nothing of the program.';
  if (firmware.kind === 'hex') return 'A hex file has no names or lines. Open its ELF file or its sketch.';
  if (run.value.feed.kind !== 'simulated') return 'Variables are known only in a simulated run.';
  return isPlaying.value ? 'Pause, or click on a lane, to see the variables there.' : undefined;
});

const isReached = computed(() => cursorPs.value <= (run.value?.nowPs.value ?? -1));

/** Gives the way to stop. */
export function followMoment(): () => void {
  const stop = effect(() => {
    if (obstacle.value || !isReached.value) return undefined;
    const [shown, atPs] = [run.value!, cursorPs.value];
    let isWanted = true;
    const ask = async (): Promise<void> => {
      const moment = await shown.call('moment', shown.outline.id, atPs);
      if (!isWanted) return;
      if (!moment) return ask();
      const last = held.peek();
      held.value = { ...moment, run: shown, atPs, before: last?.run === shown ? last.variables : undefined };
    };
    // A fault of the firmware's is told by the run itself.
    ask().catch(() => {});
    return () => void (isWanted = false);
  });
  return () => {
    stop();
    held.value = undefined;
  };
}
