// How near each limit the design is.
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Figures } from '../../../sim/analysis/budget/types.js';
import { usToPs } from '../../../sim/core/time.js';
import { formatBytes, formatShare, formatTime } from '../../../sim/core/words.js';
import { areFiguresStale, figures, followBudget, limit } from '../../state/budget.js';
import { run } from '../../state/runs.js';
import { reworded } from '../../state/wording.js';
import { hasMainLoop } from '../../trace/main-programs.js';

interface Use {
  readonly name: string;
  readonly share: number;
  readonly text: string;
}

const time = (us: number): string => formatTime(usToPs(us), 3);

/** The load leaves a main loop out, so beside one it is not called the CPU's. */
function usesOf({ cpuLoad, buses, columnUs, tasks, memory }: Figures, hasLoop: boolean): Use[] {
  return [
    ...(cpuLoad
      ? [{ name: hasLoop ? 'all handlers' : 'CPU', share: cpuLoad, text: formatShare(cpuLoad) }]
      : []),
    ...Object.entries(buses).flatMap(([name, { columnsPerSecond }]) =>
      columnUs && columnsPerSecond
        ? {
            name: `bus ${name}`,
            share: 1e6 / columnsPerSecond / columnUs,
            text: `${time(1e6 / columnsPerSecond)} of ${time(columnUs)}`,
          }
        : [],
    ),
    ...Object.entries(tasks).flatMap(([name, { boundUs, deadlineUs }]) =>
      deadlineUs
        ? {
            name,
            share: (boundUs ?? Infinity) / deadlineUs,
            text: boundUs === null ? 'falls behind' : `${time(boundUs)} of ${time(deadlineUs)}`,
          }
        : [],
    ),
    ...Object.entries(memory).flatMap(([name, { neededBytes, sizeBytes }]) =>
      sizeBytes
        ? {
            name: name === 'ram' ? 'RAM' : name,
            share: neededBytes / sizeBytes,
            text: `${formatBytes(neededBytes)} of ${formatBytes(sizeBytes)}`,
          }
        : [],
    ),
  ];
}

function LimitSentence(): JSX.Element {
  const found = limit.value;
  if (!found || 'problem' in found) return <p class="hint">{found?.problem ?? 'Finding its limit…'}</p>;
  return <p class={found.isMet ? undefined : 'over'}>{reworded(found.sentence)}</p>;
}

export function BudgetView(): JSX.Element | null {
  useEffect(followBudget, []);
  if (!figures.value || !run.value) return null;
  const hasNoError = run.value.report.value?.verdict !== 'fails';
  return (
    <section class="budget" aria-label="Budget" aria-busy={areFiguresStale}>
      <h3 title="Worked out for the worst that can happen, so a run may need less">Needed at worst</h3>
      {usesOf(figures.value, hasMainLoop(run.value.scenario)).map(({ name, share, text }) => (
        <div
          class={share <= 1 ? 'use' : hasNoError ? 'use tight' : 'use over'}
          title={`${name}: what it needs at its worst, of what there is${share > 1 && hasNoError ? '. This run did not meet that case' : ''}`}
        >
          <span>{reworded(name)}</span>
          <div class="meter">
            <i style={{ width: `${100 * Math.min(1, share)}%` }} />
          </div>
          <small>
            {share > 1 && '▲ '}
            {text}
          </small>
        </div>
      ))}
      <LimitSentence />
    </section>
  );
}
