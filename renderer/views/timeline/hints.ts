// What each kind of lane shows.
import type { Lane } from './lanes.js';

const HINTS: Readonly<Record<Lane['kind'], string>> = {
  turn: 'Each turn, and how far its picture jumped since the turn before. It is orange where that can be seen, or where columns are missing: 137/180 is the number shown. It is pale orange where it shows another error.',
  sensor: 'A tick for each edge, as the chip sees it.',
  timer: 'A tick each time that the timer fires.',
  task: 'A full bar runs, a faint one is preempted, and a line along the bottom waits. A lower priority number is more urgent.',
  main: 'The main program has the CPU whenever no interrupt does, whether it works, polls or sleeps.',
  burst: 'Stretches in which the probe sent every timed run.',
  bus: 'The time that each column takes on the wire.',
  latch: 'What the LEDs show, from one change to the next.',
  watch: 'The variable, sampled whenever a job ends.',
  pin: 'The level of the pin, or of its pins read as one number.',
  serial: 'Each byte on the UART.',
  volts: 'The supply on the rotor.',
  clockLoss: 'Ticks that millis() and micros() lost while interrupts were off.',
  restart: 'Each time that the program started again.',
  story: 'The steps of the selected finding, in order.',
};

export function hintOf({ kind, note, label, notes }: Lane): string {
  const hint = kind === 'turn' && !notes?.faults ? 'Each turn of the rotor.' : HINTS[kind];
  const origin = {
    measured: ' Measured on the rotor.',
    inferred: ' Inferred, by running the scenario on the measured edges.',
  }[note];
  return `${label}: ${hint}${origin ?? ''}`;
}
