import { useSignal, useSignalEffect, type ReadonlySignal } from '@preact/signals';
import { problemOf, type Problem } from '../engine/problem.js';

/** Asks again whenever a signal that `ask` reads changes. Neither field is set while it waits. */
export function useAnswer<Value>(
  ask: () => Promise<Value>,
): ReadonlySignal<{ answer?: Value; problem?: Problem }> {
  const outcome = useSignal({});
  useSignalEffect(() => {
    let isWanted = true;
    outcome.value = {};
    void ask()
      .then(
        (answer) => ({ answer }),
        (error) => ({ problem: problemOf(error) }),
      )
      .then((result) => isWanted && (outcome.value = result));
    return () => void (isWanted = false);
  });
  return outcome;
}
