import type { Picoseconds } from '../core/time.js';
import type { Mechanics } from '../mechanics/mechanics.js';
import type { Scenario } from '../scenario/scenario.js';
import type { World } from '../scenario/world.js';
import type { ProcessorFlaw } from '../core/causes.js';
import type { Circuit } from './circuit.js';
import type { Inspection } from './inspection.js';

/** The longest that a task or a main program has held interrupts off. */
export interface MaskedStretch {
  readonly task: string;
  readonly core: number;
  readonly maskedPs: Picoseconds;
}

/** Whatever runs the firmware. */
export interface Processor {
  /** Absent where the firmware has no real pins. */
  readonly circuit?: Circuit;
  /** Whether it is still in `setup()`. Absent where the processor cannot tell. */
  readonly isStarting?: boolean;
  /** A byte's last bit reaches the UART. A chip with a baud rate of its own takes them no faster than that. */
  receive(byte: number): void;
  /** Called once at the end of the run, to report the jobs that are left. */
  finish(atPs: Picoseconds): void;
  /** Absent where the processor cannot tell. */
  maskedStretches?(): MaskedStretch[];
  /** Its state now. Absent where there is no program to look into. */
  inspect?(): Inspection;
}

/** What an analysis may know of a processor, beside its events. */
export interface Traits {
  /** Whether a more urgent handler preempts a running one. */
  readonly nesting: boolean;
  /** The firmware drives real pins: it sets its own bus clock, sends its own bytes and holds its own table. */
  readonly drivesWires: boolean;
  /** The firmware is meant to light the LEDs, so dark ones are a fault. */
  readonly sendsColumns: boolean;
  readonly drivesMotor: boolean;
  /** The firmware can release a task more often than the scenario states. */
  readonly releasesTasks: boolean;
  /** What its variables and constants take. Absent where a linker has already fitted them. */
  readonly memoryBytes?: { readonly ram: number; readonly flash: number };
  /** The flaws that it can take away for an experiment. Absent where no experiment can be made, as on a capture. */
  readonly removable?: readonly ProcessorFlaw[];
  /** What releases a handler that the scenario does not list, where the processor knows. */
  sourceOf(task: string): 'pin' | 'clock' | undefined;
}

/** One way to run firmware. */
export interface ProcessorKind {
  create(world: World, mechanics: Mechanics): Processor;
  traits(scenario: Scenario): Traits;
}
