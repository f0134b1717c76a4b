// What a scenario says about a compiled program's chip and pins, checked.
import { planBuses, type BusPlan } from '../../display/bus-plan.js';
import { PS_PER_SECOND } from '../../kernel/time.js';
import { errorAt, type Scenario, type SensorSpec } from '../../scenario/scenario.js';
import { counted } from '../../words.js';
import { MOSI, SCK, type Pins } from './chip/board.js';

export type PulseSensor = Extract<SensorSpec, { type: 'hall' | 'encoder' }>;

/** A pin that is not wired is 0. */
export interface BusWiring {
  readonly plan: BusPlan;
  readonly data: Pins;
  readonly clock: Pins;
  readonly latch: Pins;
  readonly blank: Pins;
  readonly leds: readonly Pins[];
}

export interface Wiring {
  /** One cycle, with the crystal's error. */
  readonly crystalPs: number;
  readonly sensors: readonly { readonly spec: PulseSensor; readonly pin: Pins }[];
  readonly buses: readonly BusWiring[];
  readonly motor: Pins;
  /** The scenario's `pins`, whose changes are reported. */
  readonly probes: readonly { readonly name: string; readonly pin: Pins }[];
}

const DIGITAL_PINS = 14;
const ANALOG_PINS = 6;
const PORT_C = 16;
const PINS_BY_PORT: Readonly<Record<string, string[]>> = {
  D: ['D0', 'D1', 'D2', 'D3', 'D4', 'D5', 'D6', 'D7'],
  B: ['D8', 'D9', 'D10', 'D11', 'D12', 'D13'],
  C: ['A0', 'A1', 'A2', 'A3', 'A4', 'A5'],
};

/** Arduino numbers A0 to A5 as 14 to 19, too. */
function pinNamed(name: string): Pins | undefined {
  const match = /^([DA]?)(\d\d?)$/i.exec(name.trim());
  if (!match) return undefined;
  const number = Number(match[2]) + (match[1].toUpperCase() === 'A' ? DIGITAL_PINS : 0);
  if (number >= DIGITAL_PINS + ANALOG_PINS) return undefined;
  return 1 << (number < DIGITAL_PINS ? number : number - DIGITAL_PINS + PORT_C);
}

function adviceOn(name: string): string {
  const [, port, bit] = /^P([BCD])(\d)$/.exec(name.toUpperCase()) ?? [];
  const spelt = PINS_BY_PORT[port]?.[Number(bit)];
  return spelt ? `Arduino calls it ${spelt}.` : "Use Arduino's spelling: D0 to D13, or A0 to A5.";
}

class WiringReader {
  private readonly users = new Map<Pins, { readonly path: string; readonly role: string }>();

  constructor(private readonly scenario: Scenario) {}

  refuse(path: string, problem: string, fix: string): never {
    throw errorAt(this.scenario, path, problem, fix);
  }

  find(name: string, path: string): Pins {
    return pinNamed(name) ?? this.refuse(path, `The ATmega328P has no pin "${name}".`, adviceOn(name));
  }

  /** Only users in the same `role` may share a pin, as two buses share a clock. */
  claim(name: string | undefined, path: string, role = path): Pins {
    if (name === undefined) return 0;
    const pin = this.find(name, path);
    const user = this.users.get(pin);
    if (user && user.role !== role)
      this.refuse(path, `${name} is taken by ${user.path}.`, 'Choose another pin.');
    this.users.set(pin, { path, role });
    return pin;
  }

  crystalPs(): number {
    const { model, clockHz, ppm, uptimePs } = this.scenario.chip;
    if (model !== 'atmega328p') {
      this.refuse(
        'chip',
        `A compiled program runs only on the atmega328p, not the ${model}.`,
        'Set "chip: atmega328p", or give the firmware as C source.',
      );
    }
    if (uptimePs > 0) this.refuse('chip.uptime', 'A compiled program starts from reset.', 'Remove "uptime".');
    return PS_PER_SECOND / clockHz / (1 + ppm / 1e6);
  }

  refuseModelledParts(): void {
    for (const key of ['tasks', 'timers', 'watch'] as const) {
      if (this.scenario[key].length === 0) continue;
      this.refuse(
        key,
        'It goes with C source. A compiled program has its own timers and handlers, and no names for its variables.',
        `Remove "${key}".`,
      );
    }
  }

  sensor(spec: SensorSpec): Wiring['sensors'][number] {
    const path = `sensors.${spec.name}`;
    if (spec.type === 'accelerometer')
      this.refuse(
        path,
        'A compiled program cannot read an accelerometer.',
        'Use a hall sensor or an encoder.',
      );
    if (spec.pin === undefined)
      this.refuse(path, 'It is not wired to the compiled program.', 'Add its pin, like "pin: D2".');
    return { spec, pin: this.claim(spec.pin, `${path}.pin`) };
  }

  bus(plan: BusPlan): BusWiring {
    const { spec, driver, leds } = plan;
    const path = `buses.${spec.name}`;
    type Key = 'dataPin' | 'clockPin' | 'latchPin' | 'blankPin';
    const claim = (key: Key): Pins => this.claim(spec[key], `${path}.${key}`, key);
    const need = (key: Key, why: string, example: string): Pins =>
      claim(key) || this.refuse(path, why, `Add its pin, like "${key}: ${example}".`);
    const forbid = (keys: readonly Key[], why: string): void => {
      for (const key of keys)
        if (spec[key] !== undefined) this.refuse(`${path}.${key}`, why, `Remove "${key}".`);
    };
    if (leds === 0)
      this.refuse(path, 'No LEDs are on it.', `Add "{ bus: ${spec.name}, leds: 8 }" to display.arms.`);
    const unwired = { plan, data: 0, clock: 0, latch: 0, blank: claim('blankPin'), leds: [] };

    if (spec.ledPins) {
      forbid(['dataPin', 'clockPin', 'latchPin'], 'LEDs straight on pins have no such line.');
      if (spec.ledPins.length !== leds && spec.ledPins.length !== 3 * leds) {
        const problem = `It lists ${counted(spec.ledPins.length, 'pin')} for ${counted(leds, 'LED')}.`;
        this.refuse(`${path}.ledPins`, problem, 'Give one pin for each LED, or three: red, green, blue.');
      }
      return {
        ...unwired,
        leds: spec.ledPins.map((name, index) => this.claim(name, `${path}.ledPins.${index}`)),
      };
    }
    if (driver.changesOn !== 'latch') forbid(['latchPin'], `The ${spec.driver} has no latch.`);
    if (driver.layout.family === 'ws2812') {
      forbid(['clockPin'], `The ${spec.driver} has no clock line.`);
      return { ...unwired, data: need('dataPin', 'Its data line is not wired.', 'D6') };
    }
    const latch = driver.changesOn === 'latch' ? need('latchPin', 'Its latch is not wired.', 'D9') : 0;
    if (spec.dataPin === undefined && spec.clockPin === undefined) {
      this.claim('D11', path, 'dataPin');
      this.claim('D13', path, 'clockPin');
      return { ...unwired, latch, data: MOSI, clock: SCK };
    }
    const data = need('dataPin', 'It has a clock line but no data line.', 'D4');
    return {
      ...unwired,
      latch,
      data,
      clock: need('clockPin', 'It has a data line but no clock line.', 'D7'),
    };
  }
}

export function readWiring(scenario: Scenario): Wiring {
  const reader = new WiringReader(scenario);
  const crystalPs = reader.crystalPs();
  reader.refuseModelledParts();
  return {
    crystalPs,
    buses: planBuses(scenario).map((plan) => reader.bus(plan)),
    sensors: scenario.sensors.map((spec) => reader.sensor(spec)),
    motor: reader.claim(scenario.rotor?.motor?.pin, 'rotor.motor.pin'),
    probes: scenario.pins.map(({ name }) => ({ name, pin: reader.find(name, `pins.${name}`) })),
  };
}
