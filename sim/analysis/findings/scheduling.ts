import { PS_PER_SECOND } from '../../kernel/time.js';
import { CLOCK_TASK } from '../../mcu/clock.js';
import type { TaskSpec } from '../../scenario/scenario.js';
import { counted, formatHertz, formatTime } from '../../words.js';
import type { Facts } from '../facts.js';
import type { BusFacts } from '../folds/buses.js';
import type { TaskFacts } from '../folds/tasks.js';
import { followsRotor, leastThatHolds } from '../pacing.js';
import type { Finding } from '../report-types.js';
import { responseBound, type Demand } from '../response-time.js';
import { slowerOrCoarser, when } from './common.js';

const specOf = ({ scenario }: Facts, name: string): TaskSpec | undefined =>
  scenario.tasks.find((task) => task.name === name);

/** A task's period as it ran. The shortest gap counts, unless a restart or a bounce made it. */
const periodOf = ({ gap }: TaskFacts): number =>
  gap.count === 0 ? Infinity : gap.minPs > 0.8 * gap.meanPs ? gap.minPs : gap.meanPs;

const workOf = ({ work, jobPs }: TaskFacts): number => (work.count > 0 ? work.maxPs : jobPs);

interface Diagnosis {
  readonly cause: string;
  readonly fix: string;
}

/** Why a task is late and what would mend it, by response-time analysis of the work and periods that were measured. */
function diagnose(task: TaskFacts, facts: Facts): Diagnosis {
  const { scenario } = facts;
  const spec = specOf(facts, task.name);
  const nesting = scenario.chip.nesting && scenario.firmware?.kind !== 'hex';
  const priorityOf = ({ name }: TaskFacts): number =>
    specOf(facts, name)?.priority ?? (name === CLOCK_TASK ? Number.MAX_VALUE : 0);
  const rivals = facts.tasks.filter(
    (other) =>
      other !== task && (specOf(facts, other.name)?.core ?? 0) === (spec?.core ?? 0) && workOf(other) > 0,
  );
  const [workPs, periodPs] = [workOf(task), periodOf(task)];
  const paced = followsRotor(spec, scenario);

  const fits = (slowdown: number, ownWorkPs = workPs): boolean => {
    const demandOf = (each: TaskFacts): Demand => ({
      priority: priorityOf(each),
      work: each === task ? ownWorkPs : workOf(each),
      period:
        periodOf(each) *
        (each === task || (paced && followsRotor(specOf(facts, each.name), scenario)) ? slowdown : 1),
    });
    return (
      (responseBound(demandOf(task), rivals.map(demandOf), nesting) ?? Infinity) <=
      (spec?.deadlinePs ?? periodPs * slowdown)
    );
  };

  const ahead = rivals
    .filter((other) => !nesting || priorityOf(other) <= priorityOf(task))
    .toSorted((a, b) => workOf(b) - workOf(a));
  const waitsFor = ahead.slice(0, 3).map((other) => `${other.name} (${formatTime(workOf(other))})`);
  const allowed = spec?.deadlinePs
    ? `must end within ${formatTime(spec.deadlinePs)}`
    : `comes every ${formatTime(periodPs)}`;
  const need =
    workPs === 0 && task.work.count === 0
      ? 'never gets the CPU'
      : `needs ${task.work.count > 0 ? '' : 'over '}${formatTime(workPs)}`;
  const cause = `It ${periodPs === Infinity && !spec?.deadlinePs ? '' : `${allowed} and `}${need}${waitsFor.length > 0 ? `, after ${waitsFor.join(' and ')}` : ''}.`;

  const remedies: string[] = [];
  if (workPs > 0 && !fits(1)) {
    const slowdown = leastThatHolds(1, fits);
    if (slowdown)
      remedies.push(
        paced
          ? `use ${slowerOrCoarser(1 / slowdown, facts)}`
          : `give it a period of at least ${formatTime(periodPs * slowdown)}`,
      );
    const speedup = leastThatHolds(1, (factor) => fits(1, workPs / factor));
    if (speedup) remedies.push(`cut its work to ${formatTime(workPs / speedup)}`);
  }
  if (remedies.length > 0)
    return { cause, fix: `${remedies.join('; or ')}.`.replace(/^./, (first) => first.toUpperCase()) };

  const limitPs = spec?.deadlinePs ?? periodPs;
  if (
    task.gap.count > 0 &&
    !spec?.deadlinePs &&
    task.gap.minPs < 0.5 * periodPs &&
    fits(1) &&
    task.wait.maxPs < limitPs - workPs
  ) {
    return {
      cause: `Its releases come as little as ${formatTime(task.gap.minPs)} apart, and it takes up to ${formatTime(task.response.maxPs)}.`,
      fix: `Keep its releases at least ${formatTime(task.response.maxPs)} apart; or give it a "deadline" and a "queue" if bursts are meant.`,
    };
  }
  const waited =
    task.wait.count > 0 && task.wait.maxPs > 0
      ? ` It waited up to ${formatTime(task.wait.maxPs)} to start.`
      : '';
  const slack = limitPs > workPs && limitPs < Infinity ? `under ${formatTime(limitPs - workPs)}` : 'short';
  return {
    cause: cause + waited,
    fix: `Keep what holds it off ${slack}: more urgent work, and any stretch with interrupts off.`,
  };
}

function busOverrun({ plan, waits, waiter, transfers, senders }: BusFacts, facts: Facts): Finding {
  const { spec, transferPs, clockHz } = plan;
  const sender = facts.tasks.find(({ name }) => name === waiter);
  const neededPs = transferPs + spec.overheadPs;
  const columnPs = sender
    ? periodOf(sender)
    : PS_PER_SECOND / (facts.topRps * (facts.scenario.display?.columns ?? 1));
  const common = {
    kind: 'bus-overrun',
    severity: 'error',
    ...when(waits),
    bus: spec.name,
    task: waiter,
  } as const;
  const message = `${waiter} called on ${spec.name} while it was busy, ${counted(waits.count, 'time')} in ${counted(transfers, 'transfer')}. A column takes ${formatTime(neededPs)}`;
  if (columnPs >= neededPs || senders.length > 1) {
    const others = senders.filter((name) => name !== waiter);
    const fix =
      others.length > 0
        ? `Send from one task only; ${others.join(' and ')} also use${others.length > 1 ? '' : 's'} it.`
        : `Check busy(${spec.name}) first.`;
    return { ...common, message: `${message}.`, fix: `${fix} Calls must be ${formatTime(neededPs)} apart.` };
  }
  const slower =
    facts.topRps > 0
      ? `Use ${slowerOrCoarser(columnPs / neededPs, facts)}`
      : `Send at most every ${formatTime(neededPs)}`;
  const neededHz = (clockHz * transferPs) / (columnPs - spec.overheadPs);
  const faster =
    neededHz > 0 && neededHz <= plan.driver.maxClockHz
      ? `; or clock the bus at ${formatHertz(neededHz)} or more`
      : '';
  return {
    ...common,
    message: `${message}, and one comes every ${formatTime(columnPs)}.`,
    fix: `${slower}${faster}.`,
  };
}

export function* schedulingFindings(facts: Facts): Generator<Finding> {
  for (const bus of facts.buses) if (bus.waits.count > 0) yield busOverrun(bus, facts);
  for (const task of facts.tasks) {
    const { name, missed, lost, releases, response } = task;
    if (missed.count + lost.count === 0 || name === CLOCK_TASK || specOf(facts, name)?.background) continue;
    const { cause, fix } = diagnose(task, facts);
    if (missed.count > 0) {
      const worst = response.count > 0 ? `, taking up to ${formatTime(response.maxPs)}` : '';
      const message = `${name} missed its deadline in ${missed.count} of ${counted(releases - lost.count, 'job')}${worst}. ${cause}`;
      yield { kind: 'overrun', severity: 'error', ...when(missed), task: name, message, fix };
    }
    if (lost.count > 0) {
      const message = `${lost.count} of ${counted(releases, 'release')} of ${name} found an earlier one still waiting, and never ran.`;
      yield {
        kind: 'lost-interrupt',
        severity: 'error',
        ...when(lost),
        task: name,
        message: missed.count > 0 ? message : `${message} ${cause}`,
        fix,
      };
    }
  }
}
