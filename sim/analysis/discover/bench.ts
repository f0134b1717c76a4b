// Runs one firmware with guesses at what is on its inputs, and remembers what the runs have shown of those.
import { sum } from '../../core/numbers.js';
import { PS_PER_MS, PS_PER_SECOND, type Picoseconds } from '../../core/time.js';
import { figure } from '../../core/words.js';
import type { Scenario } from '../../scenario/scenario.js';
import { CLOCK_ADDRESS } from '../../wires/i2c/real-time-clock.js';
import type { Hints, PinNames } from './hints.js';
import { merit, Session, type View } from './session.js';
import { FLOATING, levelAt, type Uses } from './trace.js';

export type Keys = Readonly<Record<string, unknown>>;

/** A guess at all that the firmware is given. */
export interface Rig {
  readonly rpm: number;
  /** A hall sensor's keys. */
  readonly sensor?: Keys & { readonly pin: string };
  /** Inputs that are not at rest. */
  readonly inputs?: Keys;
  readonly serial?: {
    readonly script: readonly (readonly [time: string, line: string])[];
    readonly newline?: false;
  };
  readonly optimize?: '0';
  /** When the last button is pressed or line is sent. */
  readonly newsAtPs?: Picoseconds;
}

export interface Attempt {
  readonly rig: Rig;
  /** The rig as a scenario's keys. */
  readonly keys: Keys;
  /** The turns that show the most. */
  readonly view: View;
  readonly endPs: Picoseconds;
  /** Whether it was still setting up by then. */
  readonly isStarting: boolean;
}

export interface Patience {
  /** How long to wait for a picture after the last news, such as an input's first use. */
  readonly waitPs?: Picoseconds;
  /** Ends the attempt sooner. */
  isEnough?(view: View): boolean;
}

/** Yields what it is doing, in a few words. */
export type Search<Result> = Generator<string, Result>;

export const MINUTE_PS = 60 * PS_PER_SECOND;
/** Longer than most start-up shows. */
export const WAIT_PS = 4.5 * PS_PER_SECOND;
/** A `setup()` that takes longer is taken never to end. */
const LONGEST_SETUP_PS = 12 * PS_PER_SECOND;
/** The firmware has yet to measure a turn in the first few. */
export const WARM_UP_TURNS = 4;
/** In all attempts together. */
const BUDGET_PS = 40 * PS_PER_SECOND;

export const milliseconds = (ps: Picoseconds): string => `${figure(ps / PS_PER_MS, 6)} ms`;

const ledsIn = ({ buses }: View): number => sum(buses.map(({ leds }) => leds));

export class Bench {
  readonly uses = new Map<string, Uses>();
  names!: PinNames;
  /** The notes on what it has used and is not modelled. */
  readonly unmodelled = new Set<string>();
  /** The keys of the clock chip that it has called. */
  private clock: Keys | undefined;
  private i2cPins: readonly string[] = [];
  private spentPs = 0;

  /** `load` makes a scenario of the firmware and these keys, under the builder's own settings. */
  constructor(
    private readonly load: (keys: Keys) => Scenario,
    private readonly hints: Hints,
    /** Those on which the builder has put something. */
    private readonly givenPins: readonly string[],
  ) {}

  get isSpent(): boolean {
    return this.spentPs > BUDGET_PS;
  }

  /** The pins that the firmware has listened to so far. */
  get heard(): string[] {
    return [...this.uses]
      .filter(([, { read, analog, interrupt }]) => (read ?? analog ?? interrupt) !== undefined)
      .map(([pin]) => pin)
      .filter((pin) => !this.i2cPins.includes(pin))
      .filter((pin) => this.givenPins.every((given) => this.names.spelling(given) !== pin));
  }

  /** What a pin carries while nobody touches it: a knob is at half way, and a button is up. */
  restOf(pin: string): string {
    const { analog, pullUp, interrupt } = this.uses.get(pin)!;
    if (analog !== undefined && pullUp === undefined) return `${figure(this.names.supplyVolts * 0.52, 2)} V`;
    return (pullUp ?? interrupt) !== undefined ? 'high' : 'low';
  }

  start(rig: Rig, rotor?: Keys): Session {
    const session = new Session(this.load({ ...this.keysOf(rig), ...(rotor && { rotor }) }), this.hints);
    this.names = session.names;
    return session;
  }

  /** Watches until the picture stands still. */
  *attempt(rig: Rig, patience: Patience = {}): Search<Attempt> {
    const { waitPs = WAIT_PS, isEnough } = patience;
    const doing = `Watching it run${rig.sensor ? ` with a sensor on ${rig.sensor.pin}` : ''} at ${rig.rpm} rpm`;
    const needs = (): string =>
      JSON.stringify([
        this.clock,
        this.heard.filter((pin) => pin !== rig.sensor?.pin && this.restOf(pin).endsWith('V')),
      ]);
    const before = needs();
    const session = this.start(rig);
    const turnPs = MINUTE_PS / rig.rpm;
    const turns = rig.rpm < 500 ? 6 : 10;
    let best: View | undefined;
    let setUpPs = 0;
    for (let turn = WARM_UP_TURNS; ; turn += turns) {
      const view = yield* session.watch(turn * turnPs, turnPs, turns, doing);
      this.learn(session, view);
      // It has asked for something that this run did not have.
      if (needs() !== before) return yield* this.attempt(rig, patience);
      const gain = merit(view) - (best ? merit(best) : -1);
      // With no steady picture, the latest is the likeliest to be past a start-up show.
      const isFresher =
        best && best.echo < 0.5 && view.detail >= Math.max(0.5, best.detail - 0.05) && gain > -0.3;
      const isFuller = best && best.detail < 0.5 && ledsIn(view) > ledsIn(best);
      const isPastShow = best?.isStartUp && best.echo < 0.5 && !view.isStartUp && ledsIn(view) > 0;
      if (!best || gain > 0.02 || isFresher || isFuller || isPastShow) best = view;
      if (view.isStartUp && view.trace.toPs < LONGEST_SETUP_PS) setUpPs = view.trace.toPs;
      const newsPs = Math.max(rig.newsAtPs ?? 0, setUpPs, ...[...this.uses.values()].flatMap(Object.values));
      const isSettled = best.echo >= 0.95 || (best.echo >= 0.6 && gain <= 0.02);
      const endPs = view.trace.toPs;
      if (!isSettled && !isEnough?.(view) && endPs < newsPs + waitPs) continue;
      this.spentPs += endPs;
      return { rig, keys: this.keysOf(rig), view: best, endPs, isStarting: view.isStartUp };
    }
  }

  private learn({ recorder, circuit }: Session, view: View): void {
    if (circuit.unanswered.has(CLOCK_ADDRESS) && !this.clock) {
      const { code } = this.hints;
      const lines = circuit.unanswered.get(CLOCK_ADDRESS);
      this.clock = {
        type: /ds_?1307/i.test(code) && !/ds_?3231/i.test(code) ? 'ds1307' : 'ds3231',
        time: '10:09:35',
        ...(lines && { sdaPin: lines.sda.name, sclPin: lines.scl.name }),
      };
      this.i2cPins = lines ? [lines.sda.name, lines.scl.name] : Object.values(circuit.pinout.board.i2c ?? {});
    }
    for (const note of circuit.unmodelled) this.unmodelled.add(note);
    for (const [pin, own] of recorder.uses) this.uses.set(pin, { ...own, ...this.uses.get(pin) });
    // Read before it was made an output, as when a whole port is.
    for (const wire of view.trace.wires)
      if (levelAt(wire, Infinity) !== FLOATING) this.uses.delete(wire.name);
  }

  private keysOf({ rpm, sensor, inputs: active, serial, optimize }: Rig): Keys {
    const resting = this.heard.filter((pin) => pin !== sensor?.pin);
    const inputs = { ...Object.fromEntries(resting.map((pin) => [pin, this.restOf(pin)])), ...active };
    return {
      ...(optimize && { optimize }),
      rotor: { speed: `${rpm} rpm` },
      ...(sensor && { sensors: { hall: { type: 'hall', ...sensor } } }),
      ...(Object.keys(inputs).length > 0 && { inputs }),
      ...(this.clock && { devices: { rtc: this.clock } }),
      ...(serial && { serial }),
    };
  }
}
