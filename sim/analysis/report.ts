import type { FindingKind } from '../core/finding-kinds.js';
import { psToSeconds, psToUs } from '../core/time.js';
import { CLOCK_TASK } from '../processors/model/clock.js';
import type { Scenario } from '../scenario/scenario.js';
import type { Streams } from '../core/streams.js';
import { median, range } from './angles.js';
import { explain, type Explaining } from './explain/explain.js';
import { gatherFacts, type Facts } from './facts.js';
import { findingOf, judge, type Judgement } from './judge/judge.js';
import type { BusFacts } from './measure/buses.js';
import { Line } from './measure/fit.js';
import { entryOf } from './measure/tally.js';
import type { TaskFacts } from './measure/tasks.js';
import type { Track } from './measure/track.js';
import type { BusReport, Report, Revolution, TaskReport } from './report-types.js';

/** It takes whatever time is left, so it is no load. */
const MAIN_PROGRAM = /^((setup|loop)1?|main)$/;

/** Drops the noise of floating point, and the sign of a zero. */
const tidy = (value: number): number => Math.round(value * 1e9) / 1e9 + 0;

function taskReport(task: TaskFacts, spanPs: number): TaskReport {
  return {
    releases: task.releases,
    completed: task.response.count,
    lost: task.lost.count,
    missed: task.missed.count,
    cleared: task.cleared,
    unfinished: task.unfinished,
    responseUs: task.response.spreadUs(),
    workUs: task.work.spreadUs(),
    cpuLoad: tidy(task.busyPs / spanPs),
  };
}

function busReport({ plan, transfers, wire, sendsTooFew }: BusFacts, { traits }: Facts): BusReport {
  const { bits, transferPs, clockHz } = plan;
  if (!traits.drivesWires || wire.minPs === 0 || transfers === 0 || sendsTooFew)
    return { bits, transferUs: psToUs(transferPs), clockHz, transfers };
  // A compiled program sets its own pace, so this is measured, gaps and all.
  return {
    bits,
    transferUs: psToUs(wire.minPs),
    clockHz: Math.round(bits / psToSeconds(wire.minPs)),
    transfers,
  };
}

/** For each whole turn, how far the picture moved since the turn before, on the bus where it moved most; or NaN. */
function stepsOf({ tracks, turns: all }: Facts): Float64Array {
  const stepsDeg = new Float64Array(all.length).fill(NaN);
  for (const { turns } of tracks) {
    for (let at = 1, place = 0; at < turns.length; at++) {
      while (place < all.length && all[place].turn < turns[at].turn) place++;
      const stepDeg = turns[at].angleDeg - turns[at - 1].angleDeg;
      if (!(Math.abs(stepDeg) < Math.abs(stepsDeg[place]))) stepsDeg[place] = tidy(stepDeg);
    }
  }
  return stepsDeg;
}

/** By the turn's number. A flaw inside the machine is no part of the picture. */
function errorsByTurn(listed: Judgement['listed']): Map<number, FindingKind[]> {
  const errors = new Map<number, FindingKind[]>();
  for (const { kind, severity, flaw, turns = [] } of listed) {
    if (severity !== 'error' || flaw) continue;
    for (const turn of turns) {
      const kinds = entryOf(errors, turn, (): FindingKind[] => []);
      if (!kinds.includes(kind)) kinds.push(kind);
    }
  }
  return errors;
}

function revolutionsOf(
  { turns, pooled }: Facts,
  stepsDeg: Float64Array,
  listed: Judgement['listed'],
): Revolution[] {
  const errors = errorsByTurn(listed);
  return turns.map(({ turn, startPs, periodPs }, at) => {
    const startUs = psToUs(startPs);
    const periodUs = psToUs(periodPs);
    const columnsShown = pooled.columnsShown[at];
    const offsetDeg = Number.isNaN(pooled.offsetsDeg[at]) ? null : tidy(pooled.offsetsDeg[at]);
    const stepDeg = stepsDeg[at];
    const revolution = stepDeg
      ? { startUs, periodUs, columnsShown, offsetDeg, stepDeg }
      : { startUs, periodUs, columnsShown, offsetDeg };
    return errors.has(turn) ? { ...revolution, errors: errors.get(turn) } : revolution;
  });
}

const known = (values: ArrayLike<number>): number[] =>
  Array.from(values).filter((value) => !Number.isNaN(value));

/** The steady move, and the range of the turns' angles about it. */
function trendOf({ turns, source }: Track): { driftDeg: number; spreadDeg: number } {
  const line = new Line();
  for (const { turn, angleDeg } of turns) line.add(360 * (turn - turns[0].turn), angleDeg);
  const driftDeg =
    turns.length === 2
      ? (turns[1].angleDeg - turns[0].angleDeg) / (turns[1].turn - turns[0].turn)
      : line.move.slopeDeg;
  const spreadDeg = range(turns.map(({ turn, angleDeg }) => angleDeg - driftDeg * turn));
  // Columns that run free are measured once in each turn of the rotor, and seen once in each of their own.
  const slopeDeg = source === 'columns' ? median(turns.map((turn) => turn.slopeDeg)) : 0;
  return {
    driftDeg:
      Math.abs(slopeDeg - driftDeg) < Math.abs(driftDeg) / 4 ? driftDeg / (1 - driftDeg / 360) : driftDeg,
    spreadDeg,
  };
}

function imageOf({ pooled, tracks }: Facts, stepsDeg: readonly number[]): Report['image'] {
  const offsetsDeg = known(pooled.offsetsDeg);
  const trends = tracks.map(trendOf);
  const isByLight = tracks.length > 0 && tracks.every(({ source }) => source === 'light');
  const farthest = (values: readonly number[]): number =>
    values.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  const hasOffsets = offsetsDeg.length > 0;
  return {
    offsetDeg: hasOffsets ? tidy(median(offsetsDeg)) : null,
    jitterDeg: isByLight
      ? tidy(farthest(trends.map(({ spreadDeg }) => spreadDeg)))
      : hasOffsets
        ? tidy(range(offsetsDeg))
        : null,
    ...((isByLight || hasOffsets) && {
      source: isByLight ? 'light' : 'columns',
      stepDeg: stepsDeg.length > 0 ? Math.abs(farthest(stepsDeg)) : null,
      driftDegPerTurn: stepsDeg.length > 0 ? tidy(farthest(trends.map(({ driftDeg }) => driftDeg))) : null,
    }),
  };
}

const SCROLLING = {
  kind: 'assumed',
  message:
    'The picture moves by whole columns while the columns keep their places. That is taken to be meant, as in scrolling text, and is left out of its step and drift.',
} as const;

function reportOf(facts: Facts, { verdict, unjudged, listed }: Judgement): Report {
  const { scenario, spanPs, rotor, chip } = facts;
  const tasks = facts.tasks.filter(({ name }) => name !== CLOCK_TASK);
  const onBusierCore = (timePs: (task: TaskFacts) => number): number => {
    const totalsPs = [0, 0];
    for (const task of tasks)
      if (!(task.isThread && MAIN_PROGRAM.test(task.name))) totalsPs[task.core.index] += timePs(task);
    return tidy(Math.max(...totalsPs) / spanPs);
  };
  const stepsDeg = stepsOf(facts);

  return {
    format: 1,
    name: scenario.name,
    verdict,
    ...(unjudged && { unjudged }),
    spanUs: { from: psToUs(scenario.settlePs), to: psToUs(rotor.nowPs) },
    cpuLoad: onBusierCore(({ busyPs }) => busyPs),
    cpuDemand: onBusierCore(({ work, releases, cleared, busyPs }) =>
      work.count > 0 ? work.meanPs * (releases - cleared) : busyPs,
    ),
    tasks: Object.fromEntries(tasks.map((task) => [task.name, taskReport(task, spanPs)])),
    buses: Object.fromEntries(facts.buses.map((bus) => [bus.plan.spec.name, busReport(bus, facts)])),
    rotor: { finalRpm: tidy(60 * rotor.speedRps), turns: tidy(rotor.turns) },
    revolutions: revolutionsOf(facts, stepsDeg, listed),
    image: imageOf(facts, known(stepsDeg)),
    findings: listed.map(findingOf),
    notes: [...chip.notes, ...(facts.tracks.some(({ scrolls }) => scrolls) ? [SCROLLING] : [])],
    watch: [...chip.watch],
    ...(chip.watchDropped > 0 && { watchDropped: chip.watchDropped }),
    ...(chip.printed.length > 0 && { serial: new TextDecoder().decode(Uint8Array.from(chip.printed)) }),
    ...(chip.clockLostPs > 0 && { clockLoss: tidy(chip.clockLostPs / spanPs) }),
    ...(chip.minVolts < Infinity && {
      power: {
        peakAmps: tidy(chip.peakAmps),
        minVolts: tidy(chip.minVolts),
        brownOuts: chip.brownOuts.count,
      },
    }),
  };
}

/** Folds a source's events into a report. Make it before the source starts. */
export class Reporter {
  private readonly facts: () => Facts;

  constructor(scenario: Scenario, streams: Streams) {
    this.facts = gatherFacts(scenario, streams);
  }

  /** The report on all that has happened so far. It makes no experiments, so it names no causes. */
  report(): Report {
    const facts = this.facts();
    return reportOf(facts, judge(facts));
  }

  /** The same report and verdict with causes and remedies, for a finished run of the scenario itself. */
  explain(): Explaining {
    const facts = this.facts();
    const judgement = judge(facts);
    return explain(reportOf(facts, judgement), facts, judgement);
  }
}
