// The finding that the views point at.
import { batch, computed, effect, signal } from '@preact/signals';
import { wrapDeg } from '../../sim/analysis/angles.js';
import type { Finding, Report, Revolution } from '../../sim/analysis/report-types.js';
import { usToPs } from '../../sim/core/time.js';
import type { Exposure } from '../engine/protocol.js';
import { aftermath, markPs, seek, showSpan, exposure } from './clock.js';
import { scenarioFile } from './document.js';
import { run } from './runs.js';

/** These show over many turns, and not in one moment. */
const SLOW_KINDS: readonly Finding['kind'][] = ['jitter', 'drift', 'warp', 'flicker', 'divergence', 'stall'];
const DEFAULT_REACH_US = 1000;

export const keyOf = ({ kind, task, variable, bus, sensor }: Finding): string =>
  [kind, task, variable, bus, sensor].join();

const chosen = signal<{ key: string; file: unknown } | undefined>(undefined);

/** It outlives an edit for as long as the new run has it too. */
export const finding = computed(() =>
  run.value?.report.value?.findings.find(
    (each) => keyOf(each) === chosen.value?.key && chosen.value.file === scenarioFile.value,
  ),
);
export const stepIndex = signal<number | undefined>(undefined);

/** How much to show on each side of a finding's moment. */
function reachUs({ kind, task }: Finding, { revolutions, tasks }: Report): number {
  const turnUs = revolutions[0]?.periodUs;
  if (turnUs && SLOW_KINDS.includes(kind)) return 4 * turnUs;
  const jobUs = task === undefined ? undefined : tasks[task]?.responseUs.max;
  const columns = run.value?.scenario.display?.columns;
  return jobUs ? 2.5 * jobUs : turnUs && columns ? (5 * turnUs) / columns : DEFAULT_REACH_US;
}

const isJump = ({ kind, steps }: Finding): boolean => kind === 'jitter' || steps !== undefined;

/** The ends of turns that show a finding, the plainest first. Of a jump's two turns, it is the one that is out of place. */
function faultyTurnsUs(picked: Finding, { revolutions, image, findings }: Report): number[] {
  const { seenAtUs: plainestUs = [] } = picked;
  // A cause has the moments of its symptom. Those are only the plainest few, and the turns tell the rest.
  const kinds = findings
    .filter(({ seenAtUs }) => String(seenAtUs) === String(plainestUs))
    .map(({ kind }) => kind);
  const plainest = plainestUs.map((atUs) => [
    atUs,
    revolutions.findLastIndex(({ startUs }) => startUs < atUs - 1),
  ]);
  const others = revolutions.flatMap(({ errors, startUs, periodUs }, at) =>
    plainest.length > 1 && errors?.some((kind) => kinds.includes(kind)) ? [[startUs + periodUs, at]] : [],
  );
  const awayDeg = ({ offsetDeg }: Revolution): number =>
    offsetDeg === null ? 0 : Math.abs(wrapDeg(offsetDeg - image.offsetDeg!));
  const endsUs = [...plainest, ...others].map(([atUs, last]) => {
    const isBack = isJump(picked) && last > 0 && awayDeg(revolutions[last - 1]) > awayDeg(revolutions[last]);
    return Math.round(1000 * (isBack ? revolutions[last].startUs : atUs)) / 1000;
  });
  return [...new Set(endsUs)];
}

/** Those of the chosen finding, in order. */
export const occurrencesUs = computed(() =>
  finding.value ? faultyTurnsUs(finding.value, run.value!.report.value!).toSorted((a, b) => a - b) : [],
);
/** Undefined while the finding's first moment is shown. */
export const occurrence = signal<number | undefined>(undefined);

/** A moment is the end of a turn that shows the fault, so the cursor goes just inside that turn. */
const insidePs = (seenAtUs: number): number => usToPs(seenAtUs - 1);

/** Where turns have no offset to tell the faulty one by, the eye shows both sides of a jump. */
const exposureFor = (picked: Finding): Exposure =>
  SLOW_KINDS.includes(picked.kind) || (isJump(picked) && run.value!.report.value!.image.offsetDeg === null)
    ? 'eye'
    : 'turn';

effect(() => {
  if (!finding.value) aftermath.value = undefined;
});

export function selectOccurrence(index: number): void {
  const atUs = occurrencesUs.value[index];
  const turnUs = run.value!.report.value!.revolutions[0]?.periodUs ?? DEFAULT_REACH_US;
  batch(() => {
    occurrence.value = index;
    stepIndex.value = aftermath.value = undefined;
    exposure.value = exposureFor(finding.value!);
    showSpan({ fromPs: usToPs(atUs - 3 * turnUs), toPs: usToPs(atUs + turnUs) });
    seek(insidePs(atUs));
  });
}

/** Zooms in on a finding's first moment, under the picture that it leads to. */
function showFirst(picked: Finding, report: Report): void {
  const momentsUs = [picked.firstAtUs, ...(picked.steps ?? []).map(({ atUs }) => atUs)];
  const [firstUs, lastUs] = [Math.min(...momentsUs), Math.max(...momentsUs)];
  const marginUs = 0.4 * (lastUs - firstUs) || reachUs(picked, report);
  const span = { fromPs: usToPs(firstUs - marginUs / 2), toPs: usToPs(lastUs + 1.5 * marginUs) };
  const seenAtUs = occurrencesUs.value.find((atUs) => atUs > lastUs);
  occurrence.value = undefined;
  aftermath.value = seenAtUs === undefined ? undefined : { span, atPs: insidePs(seenAtUs) };
  exposure.value = picked.steps && seenAtUs === undefined ? 'arm' : exposureFor(picked);
  showSpan(span);
  seek(usToPs(picked.firstAtUs));
}

/** Moves every view to a race's steps, or else to where the fault is plainest. */
export function select(picked: Finding | undefined): void {
  const report = run.value?.report.value;
  batch(() => {
    chosen.value = picked && { key: keyOf(picked), file: scenarioFile.value };
    stepIndex.value = occurrence.value = aftermath.value = undefined;
    // One that comes from the scenario's figures has no moment.
    if (!picked || !report || (picked.firstAtUs === 0 && !picked.task && !picked.seenAtUs)) return;
    markPs.value = undefined;
    if (picked.steps || !picked.seenAtUs?.length) showFirst(picked, report);
    else selectOccurrence(occurrencesUs.value.indexOf(faultyTurnsUs(picked, report)[0]));
  });
}

export function selectStep(index: number): void {
  batch(() => {
    if (occurrence.value !== undefined) showFirst(finding.value!, run.value!.report.value!);
    stepIndex.value = index;
    seek(usToPs(finding.value!.steps![index].atUs));
  });
}

export function selectNext(): void {
  const findings = run.value?.report.value?.findings ?? [];
  select(findings[(findings.indexOf(finding.value!) + 1) % findings.length]);
}
