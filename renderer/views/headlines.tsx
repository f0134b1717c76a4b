import type { JSX } from 'preact';
import type { Report } from '../../sim/analysis/report-types.js';
import { formatDegrees, formatShare } from '../../sim/core/words.js';
import type { Outline } from '../engine/protocol.js';
import { report, run } from '../state/runs.js';
import { hasMainLoop } from '../trace/main-programs.js';

export const FIGURE_HINTS: Readonly<Record<string, string>> = {
  Jitter: 'How far the picture’s angle ranges over the turns',
  Jump: 'The largest move of the picture between two neighbouring turns',
  Drift: 'How far the picture moves on with each turn',
  Offset: 'How far the picture is turned from where it should be. Positive is late',
  Columns: 'The fewest columns that any turn shows',
  CPU: 'The share of time spent in tasks, on the busier core',
  Tasks: 'The share of time spent in interrupt handlers and tasks. The main loop has the rest',
  'Main loop': 'The share of time that interrupts and tasks leave to the main loop, working or waiting',
};

/** Below this, the figure that tells something is the main loop's. */
const LITTLE_LOAD = 0.01;

const percent = (share: number): string =>
  share > 0 && share < 0.001 ? '< 0.1 %' : formatShare(Number(share.toFixed(3)));

/** Where there is a loop(), the report's load leaves it out, so it is not called the CPU's. */
function load({ cpuLoad, spanUs }: Report, scenario: Outline['scenario']): [string, string][] {
  // A live rotor's span is empty until it runs steadily.
  if (scenario.firmware?.kind === 'capture' || spanUs.to <= spanUs.from) return [];
  if (!hasMainLoop(scenario)) return [['CPU', percent(cpuLoad)]];
  return [cpuLoad < LITTLE_LOAD ? ['Main loop', percent(1 - cpuLoad)] : ['Tasks', percent(cpuLoad)]];
}

/** A report's main figures, by name. */
export function headlines(shown: Report, scenario: Outline['scenario']): [string, string][] {
  const { jitterDeg, offsetDeg, driftDegPerTurn, source } = shown.image;
  if (jitterDeg === null) return load(shown, scenario);
  // Firmware is dark until it has found the speed. A later dark turn counts.
  const lit = shown.revolutions.slice(shown.revolutions.findIndex((turn) => turn.offsetDeg !== null));
  const fewest = lit.reduce((least, { columnsShown }) => Math.min(least, columnsShown), Infinity);
  const placing: [string, string][] =
    source === 'light' || offsetDeg === null
      ? [['Drift', formatDegrees(driftDegPerTurn ?? 0)]]
      : [
          ['Offset', formatDegrees(offsetDeg)],
          ['Columns', String(fewest)],
        ];
  return [['Jitter', formatDegrees(jitterDeg)], ...placing, ...load(shown, scenario)];
}

export function Headlines(): JSX.Element {
  return (
    <ul class="headlines" aria-label="Figures">
      {report.value &&
        headlines(report.value, run.value!.scenario).map(([name, value]) => (
          <li title={FIGURE_HINTS[name]}>
            <small>{name}</small> <b>{value}</b>
          </li>
        ))}
    </ul>
  );
}
