import type { Cause } from '../core/causes.js';
import type { Note } from '../core/events.js';
import type { FindingKind } from '../core/finding-kinds.js';

/** One moment in the story of a race or a torn read. */
export interface FindingStep {
  readonly atUs: number;
  readonly task: string;
  /** What happens, as a sentence. */
  readonly text: string;
  readonly value?: number;
  readonly file?: string;
  readonly line?: number;
  readonly code?: string;
}

/** `unjudged`: there is a display and no error, but its picture could not be measured. */
export type Verdict = 'holds' | 'fails' | 'unjudged';

/** What one experiment changed, and the symptom's size without and with that change. */
export interface Evidence {
  /** As in "a steady rotor". */
  readonly change: string;
  readonly before: number;
  readonly after: number;
  readonly unit: string;
}

/** A change that was run, and that cleared its finding. */
export interface Remedy {
  readonly text: string;
  /** Paths and values as `--set` takes them, where the remedy is a setting. */
  readonly set?: Readonly<Record<string, string>>;
  /** Of the whole design with that change. */
  readonly verdict: Verdict;
}

export interface Finding {
  readonly kind: FindingKind;
  readonly severity: 'error' | 'warning';
  readonly count: number;
  readonly firstAtUs: number;
  readonly message: string;
  readonly fix: string;
  readonly task?: string;
  readonly variable?: string;
  readonly bus?: string;
  readonly sensor?: string;
  readonly steps?: readonly FindingStep[];
  /** Moments at which a look back over the last turn or two shows the fault, the plainest first. */
  readonly seenAtUs?: readonly number[];
  /** These three come only from an experiment. `proof` is the evidence as a sentence. */
  readonly cause?: Cause;
  readonly evidence?: Evidence;
  readonly proof?: string;
  readonly remedies?: readonly Remedy[];
  /** The place in `findings` of the finding that this one follows from. */
  readonly symptomOf?: number;
}

/** Null where there was nothing to measure. */
export interface Spread {
  readonly min: number | null;
  readonly mean: number | null;
  readonly max: number | null;
}

/** Counts the jobs that were released inside the reported span. */
export interface TaskReport {
  readonly releases: number;
  readonly completed: number;
  readonly lost: number;
  readonly missed: number;
  /** Withdrawn by `clearPending` or a reset. */
  readonly cleared: number;
  /** Waiting or running when the run ended. */
  readonly unfinished: number;
  readonly responseUs: Spread;
  /** CPU time of a completed job. */
  readonly workUs: Spread;
  readonly cpuLoad: number;
}

export interface BusReport {
  readonly bits: number;
  readonly transferUs: number;
  readonly clockHz: number;
  readonly transfers: number;
}

export interface Revolution {
  readonly startUs: number;
  readonly periodUs: number;
  readonly columnsShown: number;
  readonly offsetDeg: number | null;
  /** How far the picture moved since the turn before, on the arm where it moved most. Absent where it did not. */
  readonly stepDeg?: number;
  /** The errors that its picture shows. Absent where there is none. */
  readonly errors?: readonly FindingKind[];
}

export interface Report {
  readonly format: 1;
  readonly name: string;
  readonly verdict: Verdict;
  /** Why the picture could not be measured. Only with that verdict. */
  readonly unjudged?: string;
  readonly spanUs: { readonly from: number; readonly to: number };
  /** Of the busier core, where there are two. */
  readonly cpuLoad: number;
  /** The share of the work asked for, had every release run; above 1 it cannot fit. */
  readonly cpuDemand: number;
  readonly tasks: Readonly<Record<string, TaskReport>>;
  readonly buses: Readonly<Record<string, BusReport>>;
  readonly rotor: { readonly finalRpm: number; readonly turns: number };
  readonly revolutions: readonly Revolution[];
  readonly image: {
    readonly offsetDeg: number | null;
    readonly jitterDeg: number | null;
    /** What the figures were measured from. */
    readonly source?: 'columns' | 'light';
    /** The largest move between two neighbouring turns. */
    readonly stepDeg?: number | null;
    /** The steady move, positive along the rotation. */
    readonly driftDegPerTurn?: number | null;
    /** How close the seen picture is to the intended one, from 0 to 1. Only where a picture was made. */
    readonly likeness?: number;
  };
  readonly findings: readonly Finding[];
  readonly notes: readonly Note[];
  readonly watch: readonly {
    readonly atUs: number;
    readonly task: string;
    readonly values: Readonly<Record<string, number>>;
  }[];
  /** Samples beyond the first million, which `watch` leaves out. */
  readonly watchDropped?: number;
  /** What the firmware printed. */
  readonly serial?: string;
  /** The share of time that the firmware's clock lost. */
  readonly clockLoss?: number;
  readonly power?: { readonly peakAmps: number; readonly minVolts: number; readonly brownOuts: number };
}
