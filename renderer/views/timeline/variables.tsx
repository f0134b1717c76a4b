// The firmware's line and variables at the time cursor.
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { figure } from '../../../sim/core/words.js';
import { baseName } from '../../state/notices.js';
import { reworded } from '../../state/wording.js';
import { followMoment, held, isCurrent, obstacle } from './moment.js';

const valueText = (value: number): string => (Number.isInteger(value) ? String(value) : figure(value, 7));

function Held(): JSX.Element {
  if (!held.value) return <p class="hint">Running up to the cursor…</p>;
  const { running, variables, before, run } = held.value;
  const isSketch = run.scenario.firmware?.kind === 'wasm';
  const lineHint = isSketch ? 'The last call that it made' : 'The line that it is at';
  return (
    <>
      {running.length === 0 && <p class="hint">No code runs here.</p>}
      {running.map(({ task, place, code }) => (
        <p class="running" title={`It has the CPU at the cursor. ${lineHint}: ${code ?? 'unknown'}`}>
          <b>{reworded(task)}</b> <small>{place?.line && `${baseName(place.file)}:${place.line}`}</small>
          {code && <code>{code.replace(/(?<=[;{}])\s*\/\/.*/, '')}</code>}
        </p>
      ))}
      <dl>
        {variables.flatMap(({ name, value }, index) => {
          const last = before?.[index]?.name === name ? before[index].value : value;
          const isChanged = !Object.is(last, value);
          return [
            <dt title={name}>{name}</dt>,
            <dd
              class={isChanged ? 'changed' : undefined}
              title={isChanged ? `It was ${valueText(last)} at the last cursor` : undefined}
            >
              {valueText(value)}
            </dd>,
          ];
        })}
      </dl>
      {isSketch && <p class="hint">Only volatile variables, and those that tasks share.</p>}
    </>
  );
}

export function Variables(): JSX.Element {
  useLayoutEffect(followMoment, []);
  return (
    <section class="variables" aria-label="At the cursor" aria-busy={!obstacle.value && !isCurrent.value}>
      {obstacle.value ? <p class="hint">{obstacle.value}</p> : <Held />}
    </section>
  );
}
