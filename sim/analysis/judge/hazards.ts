import type { HazardStep } from '../../core/events.js';
import { psToUs } from '../../core/time.js';
import { counted, figure, formatDegrees } from '../../core/words.js';
import type { Facts } from '../facts.js';
import type { HazardFacts } from '../measure/hazards.js';
import type { Finding, FindingStep } from '../report-types.js';
import { when, type Draft } from './draft.js';
import { isOnColumnTimer } from './task-period.js';
import { severityOf, tolerancesFor } from './tolerances.js';

type Wording = Pick<Finding, 'message' | 'fix'>;

const shown = (value: number): string => (Number.isInteger(value) ? String(value) : figure(value, 7));
const onLine = (step: HazardStep | undefined): string => (step?.source ? ` on line ${step.source.line}` : '');

function sentence({ task, action, variable, value }: HazardStep, entrance: string): string {
  switch (action) {
    case 'read':
      return `${task}${entrance} reads ${variable}: ${shown(value)}`;
    case 'write':
      return `${task}${entrance} sets ${variable} to ${shown(value)}`;
    case 'tick':
      return `${variable} ticks, and ${task} has to wait`;
    case 'restart':
      return `${task} restarts ${variable}, to tick in ${shown(value)} µs`;
    case 'run':
      return `${task} runs at once, on the old tick`;
  }
}

function story({ steps, first }: HazardFacts): FindingStep[] {
  return steps.map((step, index) => {
    const { atPs, task, value, source } = step;
    const switched = index > 0 && steps[index - 1].task !== task;
    const entrance = !switched ? '' : task === first.task ? ' resumes and' : ' cuts in and';
    const place = source && { file: source.file, line: source.line, code: source.text.trim() };
    return { atUs: psToUs(atPs), task, text: sentence(step, entrance), value, ...place };
  });
}

function describe(hazard: HazardFacts, facts: Facts): Wording {
  const { steps, count } = hazard;
  const { pattern, task, intruder, variable, feedsColumn } = hazard.first;
  const own = steps.filter((step) => step.task === task);
  const theirs = steps.findLast(
    (step) => step.task === intruder && step.action === 'write' && step.variable === variable,
  );
  const [opening, closing] = [own[0], own.at(-1)];
  const [from, to] = [opening?.source, closing?.source];
  const lines =
    from && to
      ? from.line === to.line || from.file !== to.file
        ? `line ${to.line}`
        : `lines ${Math.min(from.line, to.line)} to ${Math.max(from.line, to.line)}`
      : 'these accesses';
  const often = count === 1 ? 'once' : counted(count, 'time');

  switch (pattern) {
    case 'stale-step': {
      // Fixing the step alone leaves the same jump to a tick that was already waiting.
      const victim = facts.tasks.find(({ name }) => name === task);
      const alsoClear =
        feedsColumn && victim && isOnColumnTimer(victim, facts)
          ? ` Either way, end ${intruder} with clearPending(${task}).`
          : '';
      return {
        message: `${intruder} cuts into ${task} and resets ${variable} to ${shown(theirs?.value ?? 0)}; ${task} then resumes and steps it on to ${shown(closing?.value ?? 0)}. This happens ${often}.${feedsColumn ? ' It picks the column.' : ''}`,
        fix: `Have ${intruder} set a flag, and have ${task} leave ${variable} alone${onLine(closing)} when the flag is set. Or step ${variable} before using it, with interrupts off, and use a copy.${alsoClear}`,
      };
    }
    case 'lost-update':
      return {
        message: `${task} reads ${variable}, ${intruder} cuts in and changes it, and ${task} then writes over that change. This happens ${often}.`,
        fix: `Put ${lines} between noInterrupts() and interrupts(), or let only one of the two write ${variable}.`,
      };
    case 'mixed-reads':
      return {
        message: `${task} reads ${opening?.variable}, ${intruder} cuts in and changes ${variable}, and ${task} then reads the new ${variable}, which does not go with what it read first. This happens ${often}.`,
        fix: `Copy both between noInterrupts() and interrupts(), at ${lines}, and work on the copies.`,
      };
    case 'stale-tick':
      return {
        message: `A tick of ${variable} is still pending when ${intruder} restarts the timer, so ${task} runs at once, a whole tick early. This happens ${often}.`,
        fix: `Call clearPending(${task}) after the restart${onLine(steps[1])}.`,
      };
    case 'torn-read': {
      // The job that was cut into may be the writer.
      const read = steps.at(-1)!;
      const [writer, verb] = read.task === task ? [intruder, 'reads'] : [task, 'writes'];
      return {
        message: `${variable} is wider than the chip's word, and ${read.task} read it while ${writer} wrote it: it got ${shown(read.value)}, which is part old and part new. This happens ${often}.`,
        fix: `Put noInterrupts() and interrupts() around the place where ${task} ${verb} ${variable}${onLine(opening)}.`,
      };
    }
  }
}

/**
 * A reset that cuts into a column timer's handler in every turn holds the picture a column off. It is steady only while
 * the speed keeps the timer's last tick on the edge, so it is judged as the jump that it makes at any other.
 */
function heldOff(hazard: HazardFacts, facts: Facts): Partial<Draft> | undefined {
  const { pattern, task, feedsColumn, inert } = hazard.first;
  const victim = facts.tasks.find(({ name }) => name === task);
  const [track] = facts.tracks;
  if (pattern !== 'stale-step' || !feedsColumn || inert || !track || !victim) return undefined;
  const isAlways = track.turns.length > 1 && track.turns.every(({ turn }) => hazard.turns.has(turn));
  if (!isAlways || !isOnColumnTimer(victim, facts)) return undefined;
  const { columnDeg } = track;
  return {
    severity: severityOf(columnDeg, tolerancesFor(360 / columnDeg).jump) ?? 'warning',
    reading: {
      id: `held off ${task}`,
      noun: 'the count of turns that are a column off',
      size: hazard.count,
      unit: '',
    },
    message: `${describe(hazard, facts).message} It comes in every turn, so the picture stands ${formatDegrees(columnDeg)} off, and jumps by that when the speed changes.`,
  };
}

export function* hazardDrafts(facts: Facts): Generator<Draft> {
  const weightOf = ({ first, count }: HazardFacts): number => count + (first.feedsColumn ? 1e9 : 0);
  for (const hazard of facts.hazards.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const { pattern, task, variable, inert } = hazard.first;
    // Correct firmware has the other two as well.
    const isPlain = pattern !== 'mixed-reads' && pattern !== 'stale-tick';
    yield {
      kind: pattern === 'torn-read' ? 'torn-read' : 'race',
      severity: 'warning',
      isPlain,
      throwsColumn: pattern === 'stale-tick' || (isPlain && hazard.first.feedsColumn),
      isHidden: !isPlain,
      ...(!inert && { flaw: 'race', turns: hazard.turns }),
      ...when(hazard),
      task,
      variable,
      ...describe(hazard, facts),
      steps: story(hazard),
      ...heldOff(hazard, facts),
    };
  }
}
