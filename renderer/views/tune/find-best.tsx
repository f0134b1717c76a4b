import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Tuning } from '../../../sim/analysis/tune/tune.js';
import { formatShare } from '../../../sim/core/words.js';
import { attempt } from '../../state/notices.js';
import { changeValues, isStale } from '../../state/runs.js';
import { best, findBest, goals, stopTuning } from '../../state/tuning.js';
import { reworded } from '../../state/wording.js';

const MOST_BANDS = 3;

function bandsText(bands: Tuning['badBands'], unit: string): string {
  const spans = bands.slice(-MOST_BANDS).map(({ from, to }) => (from === to ? from : `${from} to ${to}`));
  const limits = new Set(bands.map(({ limit }) => limit));
  return `at ${spans.join(', ')} ${unit}${bands.length > MOST_BANDS ? ', and lower down' : ''} (${[...limits].join(', ')})`;
}

function Result({ value, unit, set, limit, margin, beyond, badBands, wander }: Tuning): JSX.Element {
  const amount = (number: number): string => `${number} ${unit}`.trim();
  const stopper = beyond && `At ${amount(beyond.value)}: ${reworded(beyond.reason ?? '')}`;
  if (value === null)
    return (
      <p class="best" role="status" aria-label="Best">
        <b class="fails">
          {limit === null ? 'Nothing holds.' : `${amount(limit)} holds, but with no room above it.`}
        </b>
        <small>{stopper}</small>
      </p>
    );
  const doubts = [
    badBands.length > 0 && `Below the limit, it also fails ${bandsText(badBands, unit)}.`,
    wander?.borne === 0 &&
      `That is for a steady rotor: it fails with ${formatShare(wander.failsAt!)} of wander.`,
  ].filter(Boolean);
  return (
    <p class="best" role="status" aria-label="Best">
      <span>
        It holds at <b>{amount(value)}</b>, with {formatShare(margin)} to spare.
      </span>
      <button
        type="button"
        class="primary"
        onClick={() => attempt(() => changeValues(`It now has ${amount(value)}.`, set!))}
      >
        Use it
      </button>
      <small>{beyond ? `The limit is ${amount(limit!)}. ${stopper}` : 'The search went no further.'}</small>
      {doubts.length > 0 && <small class="warns">{doubts.join(' ')}</small>}
    </p>
  );
}

export function FindBest(): JSX.Element | null {
  const chosen = useSignal('');
  const paths = Object.keys(goals.value);
  if (paths.length === 0) return null;
  const path = paths.includes(chosen.value) ? chosen.value : paths[0];
  return (
    <section class="find-best">
      <div class="fields">
        <select
          aria-label="What to find"
          value={path}
          onChange={({ currentTarget }) => (chosen.value = currentTarget.value)}
        >
          {paths.map((each) => (
            <option value={each}>{goals.value[each]}</option>
          ))}
        </select>
        <button
          type="button"
          title="Runs the design over the whole range, and gives the largest value that holds with room to spare"
          disabled={isStale}
          onClick={() => (stopTuning.value ? stopTuning.value() : findBest(path))}
        >
          {stopTuning.value ? 'Stop the search' : 'Find best'}
        </button>
      </div>
      {best.value && <Result {...best.value} />}
    </section>
  );
}
