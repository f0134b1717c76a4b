// The moments round a report's first finding.
import { filter, Subject, take, takeUntil } from 'rxjs';
import type { Finding, Report } from '../../analysis/report-types.js';
import { psToUs, usToPs } from '../../kernel/time.js';
import type { Scenario } from '../../scenario/scenario.js';
import { Simulation } from '../../simulation.js';
import { activities, type Activity } from '../traces/activities.js';

const MAX_ACTIVITIES = 3000;
const DEFAULT_REACH_US = 1000;

export interface Timeline {
  readonly fromUs: number;
  readonly toUs: number;
  /** What the window shows, at `atUs`. With no finding it shows the start of a turn. */
  readonly finding?: Finding;
  readonly atUs: number;
  readonly activities: readonly Activity[];
}

/** A few columns to each side, or more where the finding's story or its task takes longer. */
function windowOf(report: Report, { display, durationPs }: Scenario): Omit<Timeline, 'activities'> {
  const { findings, revolutions, tasks, spanUs } = report;
  // A finding that comes from the scenario's figures has no moment to show.
  const finding = findings.find(({ firstAtUs }) => firstAtUs > 0);
  const atUs = finding?.firstAtUs ?? revolutions.at(-1)?.startUs ?? spanUs.from;
  const responsesUs = Object.entries(tasks).map(([name, { responseUs }]) =>
    !finding?.task || finding.task === name ? (responseUs.min ?? 0) : 0,
  );
  const columnUs = display && revolutions.length > 0 ? revolutions[0].periodUs / display.columns : undefined;
  const reachUs =
    Math.max(1.5 * (columnUs ?? 0), columnUs && !finding?.task ? 0 : 2 * Math.max(0, ...responsesUs)) ||
    DEFAULT_REACH_US;
  const momentsUs = [atUs, ...(finding?.steps ?? []).map((step) => step.atUs)];
  const fromUs = Math.max(0, Math.min(...momentsUs) - reachUs);
  return { finding, atUs, fromUs, toUs: Math.min(psToUs(durationPs), Math.max(...momentsUs) + reachUs) };
}

/** Runs the scenario again up to the window: runs repeat exactly, so the first one need keep no trace. */
export function replayTimeline(scenario: Scenario, report: Report): Timeline {
  const span = windowOf(report, scenario);
  const [fromPs, toPs] = [usToPs(span.fromUs), usToPs(span.toUs)];
  const simulation = new Simulation(scenario);
  const stop$ = new Subject<void>();
  const shown: Activity[] = [];
  activities(simulation.streams.event$.pipe(takeUntil(stop$)))
    .pipe(
      filter((activity) => activity.fromPs <= toPs && (activity.toPs ?? activity.fromPs) >= fromPs),
      take(MAX_ACTIVITIES),
    )
    .subscribe((activity) => shown.push(activity));
  // A span is known only at its end, which may lie past the window's.
  simulation.runUntil(2 * toPs - fromPs);
  stop$.next();
  return { ...span, activities: shown };
}
