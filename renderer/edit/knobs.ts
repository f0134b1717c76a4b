// The few numbers of a scenario that a slider or the map can turn.
import { designRps } from '../../sim/analysis/budget/speed.js';
import { planBuses } from '../../sim/wires/bus-plan.js';
import { drivesPins } from '../../sim/scenario/firmware.js';
import { protocolOf } from '../../sim/wires/protocols/index.js';
import { DRIVERS } from '../../sim/parts/drivers.js';
import type { Overrides } from '../../sim/scenario/overrides.js';
import { splitQuantity, parseQuantity } from '../../sim/core/units.js';
import { counted, figure, formatHertz } from '../../sim/core/words.js';
import type { Outline } from '../engine/protocol.js';

export interface Knob {
  readonly id: string;
  readonly label: string;
  readonly hint: string;
  readonly unit: string;
  readonly value: number;
  /** The slider's places, rising. */
  readonly stops: readonly number[];
  /** Each value takes a build of the sketch. */
  readonly rebuilds?: boolean;
  /** The same value put another way. */
  note(value: number): string;
  overrides(value: number): Overrides;
}

type Subject = Pick<Outline, 'scenario' | 'data'>;

const tidy = (value: number): number => Number(value.toPrecision(6));
export const evenly = (step: number, last: number): number[] =>
  Array.from({ length: Math.round(last / step) }, (_, index) => tidy(step * (index + 1)));
/** Doubles until the value is within it, so that a slider's scale stays put while it is dragged. */
export const reaching = (usual: number, value: number): number =>
  usual * 2 ** Math.max(0, Math.ceil(Math.log2(value / usual)));

const COLUMN_STOPS = [
  2400, 1800, 1440, 1200, 1000, 900, 800, 720, 640, 600, 540, 500, 450, 400, 360, 320, 300, 270, 240, 225,
  200, 180, 160, 150, 144, 128, 120, 110, 100, 90, 80, 72, 64, 60, 50, 48, 40, 36, 30, 24,
];

/** A speed in the unit that `written` has. */
function speedLike(written: unknown, rpm: number): string {
  const unit = splitQuantity(String(written))?.unit || 'rpm';
  return `${tidy(rpm / 60 / parseQuantity(`1 ${unit}`, 'speed'))} ${unit}`;
}

/** Such firmware sets its own speed, whatever duty the scenario starts with. */
const drivesMotor = ({ firmware, rotor }: Subject['scenario']): boolean =>
  firmware?.kind === 'source'
    ? firmware.pieces.some(({ text }) => /\bsetDuty\s*\(/.test(text))
    : rotor?.motor?.pin !== undefined;

function speedKnob({ scenario, data }: Subject): Knob | undefined {
  const { rotor } = scenario;
  if (!rotor || rotor.capture || scenario.firmware?.kind === 'capture') return undefined;
  const topRpm = (changed: typeof rotor): number =>
    60 * designRps({ ...scenario, assets: {}, rotor: changed });
  const { motor, profile } = rotor;
  if (motor) {
    if (drivesMotor(scenario)) return undefined;
    const note = (percent: number): string =>
      `gives ${Math.round(topRpm({ ...rotor, speedRps: 0, motor: { ...motor, dutyShare: percent / 100 } }))} rpm`;
    const overrides = (percent: number): Overrides => ({ 'rotor.motor.duty': `${percent} %` });
    return {
      id: 'speed',
      label: 'Motor duty',
      hint: 'The share of its voltage that the motor gets',
      unit: '%',
      value: tidy(100 * motor.dutyShare),
      stops: evenly(1, 100),
      note,
      overrides,
    };
  }
  const written = data.rotor as { speed?: unknown; profile?: [unknown, unknown][] };
  const value = tidy(topRpm(rotor));
  const last = reaching(3600, value);
  return {
    id: 'speed',
    label: 'Speed',
    hint: 'How fast the rotor turns',
    unit: 'rpm',
    value,
    stops: evenly(last / 360, last),
    note: (rpm) => `${profile ? '≤ ' : ''}${figure(rpm / 60, 4)} rev/s`,
    overrides(rpm) {
      if (!profile || value === 0) return { 'rotor.speed': speedLike(written.speed, rpm) };
      // A profile keeps its shape.
      return {
        'rotor.profile': written.profile!.map(([time, speed], index) => [
          time,
          speedLike(speed, (60 * profile[index][1] * rpm) / value),
        ]),
      };
    },
  };
}

function stepKnob({ scenario: { display, sensors, firmware }, data }: Subject): Knob | undefined {
  // Real firmware sets its own columns and LED count, so a slider would change only what is expected of it.
  if (!display || drivesPins(firmware)) return undefined;
  const columnsAt = (stepDeg: number): number => Math.max(1, Math.round(360 / stepDeg));
  // An encoder with a line for each column keeps one for each.
  const encoders = sensors.filter((sensor) => sensor.type === 'encoder' && sensor.lines === display.columns);
  return {
    id: 'step',
    label: 'Δθ',
    hint: 'The angle from one column to the next: smaller is sharper, and leaves less time for each',
    unit: '°',
    value: tidy(360 / display.columns),
    stops: COLUMN_STOPS.map((columns) => tidy(360 / columns)),
    note: (stepDeg) => counted(columnsAt(stepDeg), 'column'),
    overrides: (stepDeg) => ({
      ...('step' in (data.display as object)
        ? { 'display.step': `${stepDeg} deg` }
        : { 'display.columns': columnsAt(stepDeg) }),
      ...Object.fromEntries(encoders.map(({ name }) => [`sensors.${name}.lines`, columnsAt(stepDeg)])),
    }),
  };
}

function clockKnob({ scenario }: Subject): Knob | undefined {
  const buses = scenario.buses.filter(
    ({ clockHz, driver }) => clockHz !== undefined && protocolOf(DRIVERS[driver]).lines === 'clocked',
  );
  if (buses.length === 0 || drivesPins(scenario.firmware)) return undefined;
  const value = tidy(buses[0].clockHz! / 1e6);
  const last = reaching(50, value);
  return {
    id: 'clock',
    label: 'SPI clock',
    hint: 'The clock that is asked of the LED bus. The chip may give less',
    unit: 'MHz',
    value,
    stops: evenly(last / 100, last),
    note(megahertz) {
      const [{ clockHz }] = planBuses({ ...scenario, buses: [{ ...buses[0], clockHz: 1e6 * megahertz }] });
      return tidy(clockHz / 1e6) === megahertz ? 'as asked' : `gives ${formatHertz(clockHz)}`;
    },
    overrides: (megahertz) =>
      Object.fromEntries(buses.map(({ name }) => [`buses.${name}.clock`, `${megahertz} MHz`])),
  };
}

function ledKnob({ scenario: { display, firmware } }: Subject): Knob | undefined {
  if (!display?.arms.length || drivesPins(firmware) || display.arms.some(({ positions }) => positions))
    return undefined;
  const { arms } = display;
  const value = arms.reduce((most, { leds }) => Math.max(most, leds), 0);
  const last = reaching(256, value);
  const countsAt = (longest: number): number[] =>
    arms.map(({ leds }) => Math.max(1, Math.round((leds * longest) / value)));
  return {
    id: 'leds',
    label: 'LEDs',
    hint: 'The LEDs on the longest arm. The others keep their share',
    unit: '',
    value,
    stops: evenly(last / 256, last),
    note: (longest) =>
      arms.length > 1 ? `${countsAt(longest).reduce((a, b) => a + b)} on ${arms.length} arms` : 'on one arm',
    overrides: (longest) =>
      Object.fromEntries(countsAt(longest).map((leds, index) => [`display.arms.${index}.leds`, leds])),
  };
}

export function knobsOf(subject: Subject): Knob[] {
  return [speedKnob, stepKnob, clockKnob, ledKnob].flatMap((knob) => knob(subject) ?? []);
}

/** The index of the value that is nearest, by ratio. */
export function nearestStop(stops: readonly number[], value: number): number {
  const distance = (index: number): number => Math.abs(Math.log(stops[index] / value));
  return stops.reduce((best, _, index) => (distance(index) < distance(best) ? index : best), 0);
}

/** Up to `count` stops from `low` to `high` times the knob's value, with that value among them. */
export function stopsAround({ stops, value }: Knob, low: number, high: number, count: number): number[] {
  const within = stops.filter((stop) => stop >= low * value && stop <= high * value);
  const pool = within.length >= count / 2 ? within : stops;
  const picked = pool.filter((_, index) => index % Math.ceil(pool.length / count) === 0);
  return picked.with(nearestStop(picked, value), value);
}
