import type { JobEvent } from '../../events.js';
import type { Picoseconds } from '../../kernel/time.js';
import type { Scenario } from '../../scenario/scenario.js';
import type { Streams } from '../../streams.js';
import { Durations, Occurrences } from './tally.js';

/** One task's jobs, of those released in the reported span. */
export class TaskFacts {
  releases = 0;
  cleared = 0;
  unfinished = 0;
  readonly lost = new Occurrences();
  /** Timed by the deadline. */
  readonly missed = new Occurrences();
  readonly response = new Durations();
  /** From release to start. */
  readonly wait = new Durations();
  readonly work = new Durations();
  /** From one release to the next. */
  readonly gap = new Durations();
  /** CPU time inside the span. */
  busyPs = -0;
  /** CPU time of the job under way. */
  jobPs = -0;
  /** NaN unless it has the CPU. */
  runsSincePs: Picoseconds = NaN;
  /** When the job under way was released. */
  jobReleasePs: Picoseconds = NaN;
  lastReleasePs: Picoseconds = NaN;

  constructor(readonly name: string) {}
}

export class TaskFold {
  /** The scenario's tasks in order, then any other that the events name. */
  readonly tasks = new Map<string, TaskFacts>();
  private readonly fromPs: Picoseconds;
  private latest = new TaskFacts('');

  constructor(scenario: Scenario, { job$ }: Streams) {
    this.fromPs = scenario.settlePs;
    // A compiled program brings its own handlers.
    if (scenario.firmware?.kind !== 'hex') for (const { name } of scenario.tasks) this.add(name);
    job$.subscribe((event) => this.fold(event));
  }

  private add(name: string): TaskFacts {
    const facts = new TaskFacts(name);
    this.tasks.set(name, facts);
    return facts;
  }

  private fold({ type, task, atPs, releasePs, deadlinePs }: JobEvent): void {
    // Most events are of the same task as the last, which spares the look-up.
    if (this.latest.name !== task) this.latest = this.tasks.get(task) ?? this.add(task);
    const facts = this.latest;
    const counts = releasePs >= this.fromPs;
    if (type === 'release' || type === 'lost') {
      if (!counts) return;
      if (facts.releases++ > 0) facts.gap.add(atPs - facts.lastReleasePs);
      facts.lastReleasePs = atPs;
      if (type === 'lost') facts.lost.add(atPs);
    } else if (type === 'start') {
      facts.runsSincePs = atPs;
      facts.jobPs = 0;
      facts.jobReleasePs = releasePs;
      if (counts) facts.wait.add(atPs - releasePs);
    } else if (type === 'resume') {
      facts.runsSincePs = atPs;
    } else {
      // A waiting release can be cleared while an earlier job of its task runs on.
      if (facts.runsSincePs <= atPs && (type !== 'cleared' || releasePs === facts.jobReleasePs)) {
        facts.jobPs += atPs - facts.runsSincePs;
        if (atPs > this.fromPs) facts.busyPs += atPs - Math.max(facts.runsSincePs, this.fromPs);
        facts.runsSincePs = NaN;
      }
      if (type === 'preempt' || !counts) return;
      if (deadlinePs < atPs) facts.missed.add(deadlinePs);
      if (type !== 'end') facts[type]++;
      else {
        facts.response.add(atPs - releasePs);
        facts.work.add(facts.jobPs);
      }
    }
  }
}
