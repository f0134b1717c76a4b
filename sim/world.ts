import type { Kernel } from './kernel/kernel.js';
import type { Picoseconds } from './kernel/time.js';
import type { Scenario } from './scenario/scenario.js';
import type { EventHub } from './streams.js';

/** What every part of one run shares. */
export interface World {
  readonly scenario: Scenario;
  readonly kernel: Kernel;
  readonly hub: EventHub;
}

/** The rotor and its sensors. They feed `motion$`, `turn$` and `sensor$` once the kernel runs. */
export interface Mechanics {
  /** Both at the kernel's present time. */
  angleTurns(): number;
  speedRps(): number;
  /** Drives the motor from now on, from 0 to 1. */
  setDuty(share: number): void;
  /** An accelerometer's last sample in m/s². Axis 0 points outward and axis 1 along the motion. */
  acceleration(sensor: string, axis: number): number;
  /** Calls back each time the rotor reaches one of these angles, given in [0, 1), after time 0. */
  onAngles(anglesTurns: readonly number[], reached: (index: number) => void): void;
}

/** Whatever runs the firmware: the chip model, or an emulator for a compiled program. */
export interface Processor {
  /** A byte that has just arrived on the UART. */
  receive(byte: number): void;
  /** Called once at the end of the run, to report the jobs that are left. */
  finish(atPs: Picoseconds): void;
}
