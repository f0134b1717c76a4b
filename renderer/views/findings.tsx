import type { JSX } from 'preact';
import type { Finding, Remedy, Report } from '../../sim/analysis/report-types.js';
import { faultsOf, OUTCOMES } from '../../sim/analysis/summary.js';
import { usToPs } from '../../sim/core/time.js';
import { counted, formatTime } from '../../sim/core/words.js';
import { assumptionsIn } from '../edit/assumptions.js';
import { applyRemedy } from '../state/compare.js';
import { open, text } from '../state/document.js';
import { isExplaining } from '../state/experiments.js';
import { counterpart } from '../state/gallery.js';
import { panel, stage } from '../state/layout.js';
import { attempt } from '../state/notices.js';
import { engine, feed, isBusy, isStale, report, run } from '../state/runs.js';
import {
  finding as selected,
  keyOf,
  occurrence,
  occurrencesUs,
  select,
  selectOccurrence,
  selectStep,
  stepIndex,
} from '../state/selection.js';
import { reworded } from '../state/wording.js';
import { Icon } from '../ui/icons.js';
import { SerialOutput } from './serial-output.js';

export const SEVERITY_SIGNS = { error: '▲', warning: '●' };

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

function Occurrences(): JSX.Element | null {
  const [moments, index] = [occurrencesUs.value, occurrence.value];
  if (moments.length === 0) return null;
  const go = (by: number): void =>
    selectOccurrence(
      index === undefined
        ? by > 0
          ? 0
          : moments.length - 1
        : (index + by + moments.length) % moments.length,
    );
  return (
    <p class="occurrences">
      <output aria-label="Occurrence">
        {index === undefined
          ? `It shows in ${counted(moments.length, 'turn')}`
          : `It shows at ${formatTime(usToPs(moments[index]), 4)}, ${index + 1} of ${moments.length}`}
      </output>
      <button type="button" aria-label="Previous occurrence" onClick={() => go(-1)}>
        <Icon name="step-back" />
      </button>
      <button type="button" aria-label="Next occurrence" onClick={() => go(1)}>
        <Icon name="step" />
      </button>
    </p>
  );
}

function Remedies({ remedies }: { remedies: readonly Remedy[] }): JSX.Element {
  return (
    <ul class="remedies" aria-label="Tried remedies">
      {remedies.map((remedy) => (
        <li>
          <span>
            Tried: {reworded(remedy.text)}; <span class={remedy.verdict}>{OUTCOMES[remedy.verdict]}</span>.
          </span>
          {remedy.set && (
            <button
              type="button"
              class="primary"
              aria-label={`Apply: ${remedy.text}`}
              title={Object.entries(remedy.set)
                .map((entry) => entry.join(': '))
                .join('\n')}
              disabled={isStale}
              onClick={() => attempt(() => applyRemedy(remedy))}
            >
              Apply
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

function Card({ finding, symptomOf }: { finding: Finding; symptomOf?: Finding }): JSX.Element {
  const { kind, severity, count, firstAtUs, message, fix, steps, proof, remedies } = finding;
  const isOpen = selected.value === finding;
  return (
    <li class={`finding ${severity}${symptomOf ? ' symptom' : ''}`}>
      <button type="button" aria-expanded={isOpen} onClick={() => select(isOpen ? undefined : finding)}>
        <b>
          <i role="img" aria-label={severity}>
            {SEVERITY_SIGNS[severity]}
          </i>{' '}
          {kind}
        </b>
        <code>{finding.variable ?? finding.task ?? finding.bus ?? finding.sensor}</code>
        <small>
          {symptomOf
            ? 'follows from the above'
            : firstAtUs > 0 &&
              `${count === 1 ? 'once, at' : `${count} times, first at`} ${formatTime(usToPs(firstAtUs))}`}
        </small>
        {(isOpen || !symptomOf) && <p>{reworded(message)}</p>}
      </button>
      {isOpen && steps && <Steps steps={steps} />}
      {proof && (isOpen || !symptomOf) && (
        <p class="proof">
          <b>Proof:</b> {reworded(proof)}
        </p>
      )}
      {isOpen && <Occurrences />}
      {remedies && <Remedies remedies={remedies} />}
      {isOpen && (
        <p class="fix">
          <b>Fix:</b> {reworded(fix)}
        </p>
      )}
    </li>
  );
}

/** "Nothing went wrong" is said only of a whole run that was judged. */
function Summary({ verdict, unjudged, findings, rotor }: Report): JSX.Element | null {
  const { isDone, scenario } = run.value!;
  const isLive = feed.value.kind === 'live';
  if (isStale.value || engine.problem.value || !(isDone.value || isLive))
    return findings.length > 0 ? null : (
      <p class="summary">There is no verdict until this text has run to its end.</p>
    );
  if (verdict === 'unjudged')
    return (
      <p class="summary unjudged">
        <b>? Not judged.</b> {reworded(unjudged ?? '')}
      </p>
    );
  if (findings.length > 0) return null;
  if (scenario.rotor && rotor.turns === 0)
    return (
      <p class="summary unjudged">The rotor stands still, so nothing that hangs on its turning was tried.</p>
    );
  return <p class="summary holds">✓ Nothing went wrong {isLive ? 'so far' : 'in this run'}.</p>;
}

function Notes({ notes }: Report): JSX.Element {
  const waiting = assumptionsIn(text.value).size;
  return (
    <ul class="notes" aria-label="Notes">
      {waiting > 0 && (
        <li class="warns">
          All this rests on {counted(waiting, 'assumption')} about your build.{' '}
          <button type="button" class="link" onClick={() => (panel.value = 'Design')}>
            Check the design
          </button>
        </li>
      )}
      {notes.map(({ kind, message }) => (
        <li>
          <b>{kind === 'assumed' ? 'Assumed' : 'Not modelled'}:</b> {reworded(message)}
        </li>
      ))}
    </ul>
  );
}

export function Findings(): JSX.Element {
  if (!report.value) {
    const waiting = feed.value.kind === 'live' ? 'No turn has been measured yet.' : '';
    return (
      <p class="empty">
        {isBusy.value ? 'Running…' : engine.problem.value ? 'It has not run: the editor says why.' : waiting}
      </p>
    );
  }
  const { findings, serial } = report.value;
  const fixed = counterpart.value?.fixes === undefined ? undefined : counterpart.value;
  return (
    <div class="scrolls findings">
      <Summary {...report.value} />
      <ul aria-label="Findings" aria-busy={isExplaining}>
        {faultsOf(report.value).flatMap(({ lead, symptoms }) => [
          <Card key={keyOf(lead)} finding={lead} />,
          ...symptoms.map((symptom) => <Card key={keyOf(symptom)} finding={symptom} symptomOf={lead} />),
        ])}
      </ul>
      {feed.value.kind === 'live' && findings.length > 0 && (
        <p class="hint">
          These cover every steady turn so far.
          <button type="button" class="link" onClick={() => engine.restart()}>
            Judge it afresh
          </button>
        </p>
      )}
      {fixed && findings.length > 0 && (
        <p class="hint">
          Fix it in the editor. Or see the fixed one:
          <button type="button" class="link" onClick={() => (stage.value = 'Compare')}>
            compare
          </button>
          ·
          <button type="button" class="link" onClick={() => attempt(() => open(fixed.path))}>
            open
          </button>
        </p>
      )}
      <Notes {...report.value} />
      {serial && <SerialOutput text={serial} />}
    </div>
  );
}
