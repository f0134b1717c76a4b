import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Finding, Report } from '../../sim/analysis/report-types.js';
import { usToPs } from '../../sim/kernel/time.js';
import { formatDegrees, formatShare, formatTime } from '../../sim/words.js';
import { twin } from '../state/compare.js';
import { open } from '../state/document.js';
import { stage } from '../state/layout.js';
import { attempt } from '../state/notices.js';
import { engine, run } from '../state/runs.js';
import { finding as selected, select, selectStep, stepIndex } from '../state/selection.js';

export const report = computed(() => run.value?.report.value);

export const SEVERITY_SIGNS = { error: '▲', warning: '●' };

/** A report's main figures, by name. */
export function headlines({ image, cpuLoad, revolutions }: Report): [string, string][] {
  const lit = revolutions.filter(({ offsetDeg }) => offsetDeg !== null);
  const load: [string, string] = ['CPU', formatShare(Number(cpuLoad.toFixed(3)))];
  if (image.jitterDeg === null) return [load];
  const fewest = lit.reduce((least, { columnsShown }) => Math.min(least, columnsShown), Infinity);
  return [
    ['Jitter', formatDegrees(image.jitterDeg)],
    ['Offset', formatDegrees(image.offsetDeg!)],
    ['Columns', String(fewest)],
    load,
  ];
}

function Steps({ steps }: Required<Pick<Finding, 'steps'>>): JSX.Element {
  return (
    <ol class="steps">
      {steps.map(({ atUs, text }, index) => (
        <li>
          <button type="button" aria-current={stepIndex.value === index} onClick={() => selectStep(index)}>
            <i>{index + 1}</i>
            <span>{text}</span>
            <small>{index > 0 && `+${formatTime(usToPs(atUs - steps[0].atUs), 3)}`}</small>
          </button>
        </li>
      ))}
    </ol>
  );
}

function Card({ finding }: { finding: Finding }): JSX.Element {
  const { kind, severity, count, firstAtUs, message, fix, steps } = finding;
  const isOpen = selected.value === finding;
  return (
    <li class={`finding ${severity}`}>
      <button type="button" aria-expanded={isOpen} onClick={() => select(isOpen ? undefined : finding)}>
        <b>
          <i role="img" aria-label={severity}>
            {SEVERITY_SIGNS[severity]}
          </i>{' '}
          {kind}
        </b>
        <code>{finding.variable ?? finding.task ?? finding.bus ?? finding.sensor}</code>
        <small>
          {firstAtUs > 0 &&
            `${count === 1 ? 'once, at' : `${count} times, first at`} ${formatTime(usToPs(firstAtUs))}`}
        </small>
        <p>{message}</p>
      </button>
      {isOpen && steps && <Steps steps={steps} />}
      {isOpen && (
        <p class="fix">
          <b>Fix:</b> {fix}
        </p>
      )}
    </li>
  );
}

export function Findings(): JSX.Element {
  if (!report.value) return <p class="empty">{engine.isBusy.value ? 'Running…' : ''}</p>;
  const { findings, serial } = report.value;
  const mended = twin.value?.mends === undefined ? undefined : twin.value;
  return (
    <div class="scrolls findings">
      {findings.length === 0 && <p class="all-well">✓ Nothing went wrong in this run.</p>}
      <ul aria-label="Findings">
        {findings.map((finding) => (
          <Card finding={finding} />
        ))}
      </ul>
      {mended && findings.length > 0 && (
        <p class="hint">
          Mend it in the editor, or
          <button type="button" class="link" onClick={() => (stage.value = 'Compare')}>
            compare it with
          </button>
          or
          <button type="button" class="link" onClick={() => attempt(() => open(mended.path))}>
            open
          </button>
          the mended one.
        </p>
      )}
      {serial && (
        <pre class="serial" aria-label="Serial output" tabIndex={0}>
          {serial}
        </pre>
      )}
    </div>
  );
}
