// The stage while there is no run to show.
import type { JSX } from 'preact';
import { isDiscovering } from '../state/discovery.js';
import { panel } from '../state/layout.js';
import { attempt } from '../state/notices.js';
import { engine, isBusy, setValues } from '../state/runs.js';

/** Keys that the design panel has fields for. */
const IN_DESIGN = /rotor\.speed|sensors\.hall\.pin|chip=/;

export function NotRun(): JSX.Element {
  const problem = engine.problem.value;
  if (isDiscovering.value)
    return <p class="empty">Building the firmware, and watching it run to work out its wiring…</p>;
  if (isBusy.value) return <p class="empty">Running…</p>;
  if (!problem?.programs)
    return (
      <p class="empty">
        There is no picture until the error under the editor is fixed.{' '}
        {IN_DESIGN.test(problem?.fix ?? '') && panel.value !== 'Design' && (
          <button type="button" class="link" onClick={() => (panel.value = 'Design')}>
            Give what it needs under Design
          </button>
        )}
      </p>
    );
  return (
    <section class="programs scrolls" aria-label="Programs">
      <p>{problem.problem} Which one is on your spinner?</p>
      <div class="fields">
        {problem.programs.map(({ name, reference }) => (
          <button type="button" onClick={() => attempt(() => setValues({ 'firmware.sketch': reference }))}>
            {name}
          </button>
        ))}
      </div>
    </section>
  );
}
