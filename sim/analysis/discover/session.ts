// One run of the firmware with every pin watched, looked at some turns at a time.
import { PS_PER_SECOND, type Picoseconds } from '../../core/time.js';
import type { Circuit } from '../../processors/circuit.js';
import { Simulation } from '../../run/simulation.js';
import type { Scenario } from '../../scenario/scenario.js';
import { readBuses } from './buses/index.js';
import type { BusReading } from './buses/reading.js';
import { PinNames, type Hints } from './hints.js';
import { blurred, centred, expose, match, varying, type Rows } from './picture/exposure.js';
import { mean, range, thinned } from './tally.js';
import { Recorder, type Trace } from './trace.js';

export const BINS = 120;
/** A picture may turn on purpose, by up to 9° a turn. */
const DRIFTS = [0, 1, -1, 2, -2, 3, -3];
const MOST_ROWS = 64;
/** Fewer outputs that change are a status light. */
const PICTURE_OUTPUTS = 4;
const STEP_PS = PS_PER_SECOND / 20;

/** Some turns of a run. */
export interface View {
  readonly trace: Trace;
  readonly turnPs: Picoseconds;
  readonly buses: readonly BusReading[];
  /** The last turn's outputs. */
  readonly lastTurn: Rows;
  /** How much of a picture there is, from 0 to 1. */
  readonly detail: number;
  /** How alike each turn is to the next, and to the likest of the next three; both from 0 to 1, and times `detail`. */
  readonly lock: number;
  readonly echo: number;
  /** Whether the firmware was still setting up as these turns began. */
  readonly isStartUp: boolean;
}

export const merit = ({ lock, echo, detail, buses }: View): number =>
  (lock + 3 * echo) / 4 + 0.05 * detail + (buses.length > 0 ? 0.01 : 0);

function look(trace: Trace, buses: readonly BusReading[], turns: number): Omit<View, 'turnPs' | 'isStartUp'> {
  const all = buses.flatMap((bus) => expose(bus, trace.fromPs, trace.toPs, turns * BINS));
  const turnOf = (rows: Rows, turn: number): Rows =>
    rows.map((row) => row.subarray(turn * BINS, (turn + 1) * BINS));
  const rows = thinned(varying(all), MOST_ROWS);
  const seen = range(turns).map((turn) => blurred(centred(turnOf(rows, turn))));
  const counts = range(turns).map((turn) =>
    Math.min(1, varying(turnOf(rows, turn)).length / PICTURE_OUTPUTS),
  );
  // Dark turns, as between two words, are left out. One pair in five may straddle a change of picture.
  const alike = (lag: number): number => {
    const pairs = range(turns - lag).filter((turn) =>
      lag > 1 ? counts[turn] > 0 : counts[turn] + counts[turn + 1] > 0,
    );
    const likenesses = pairs.map((turn) => match(seen[turn], seen[turn + lag], DRIFTS, 0.03).likeness);
    return pairs.length < 2
      ? 0
      : Math.max(0, mean(likenesses.toSorted((a, b) => a - b).slice(Math.floor(pairs.length / 5))));
  };
  // A picture changes in most turns, and above all in the last, which is the one that is drawn.
  const detail = (mean(counts) + Math.max(...counts.slice(-2))) / 2;
  const lock = detail * alike(1);
  const echo = lock > 0.8 ? lock : Math.max(lock, detail * alike(2), detail * alike(3));
  return { trace, buses, lastTurn: turnOf(all, turns - 1), detail, lock, echo };
}

export class Session {
  readonly circuit: Circuit;
  readonly recorder: Recorder;
  readonly names: PinNames;
  private readonly simulation: Simulation;

  constructor(
    scenario: Scenario,
    private readonly hints: Hints,
  ) {
    this.simulation = new Simulation(scenario);
    this.circuit = this.simulation.processor.circuit!;
    this.recorder = new Recorder(this.circuit, () => this.simulation.nowPs);
    this.names = new PinNames(hints, this.circuit.pinout);
  }

  /** Yields `doing` now and then, so that a caller can show progress or give up. */
  *watch(fromPs: Picoseconds, turnPs: Picoseconds, turns: number, doing: string): Generator<string, View> {
    const { simulation, circuit, names, hints } = this;
    let trace!: Trace;
    let isStartUp = false;
    for (const endPs of [fromPs, fromPs + turns * turnPs].map(Math.round)) {
      isStartUp = simulation.processor.isStarting ?? false;
      for (let atPs = simulation.nowPs; atPs < endPs; atPs += STEP_PS) {
        simulation.runUntil(Math.min(endPs, atPs + STEP_PS));
        yield doing;
      }
      trace = this.recorder.take();
    }
    const { sensors, inputs, devices } = circuit.wiring;
    const taken = [
      ...[...sensors, ...inputs].map(({ pin }) => pin),
      ...devices.flatMap(({ lines }) => Object.values(lines ?? {})),
    ];
    const evidence = { trace, turnPs, cyclePs: simulation.scenario.chip.cyclePs, names, hints };
    return {
      ...look(
        trace,
        readBuses(
          evidence,
          taken.map(({ name }) => name),
        ),
        turns,
      ),
      turnPs,
      isStartUp,
    };
  }
}
