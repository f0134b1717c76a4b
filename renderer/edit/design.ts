// What a choice in the design panel changes in the scenario, so that the keys that go together stay right.
import { PS_PER_MS } from '../../sim/core/time.js';
import { figure } from '../../sim/core/words.js';
import { BOARDS } from '../../sim/parts/boards.js';
import type { ChipName } from '../../sim/parts/chips.js';
import { DRIVERS, type DriverName } from '../../sim/parts/drivers.js';
import { keysOf, type Overrides } from '../../sim/scenario/overrides.js';
import type { BusSpec, Scenario } from '../../sim/scenario/scenario.js';
import { banksOf } from '../../sim/scenario/schema/display.js';
import { isMapping } from '../../sim/scenario/schema/fields.js';
import { Pinout } from '../../sim/wires/pins.js';
import { protocolOf } from '../../sim/wires/protocols/index.js';

export type Values = Readonly<Record<string, unknown>>;

const USUAL_CLOCK_HZ = 20e6;
const USUAL_RADIUS = '60 mm';
const LEAST_TURNS = { settling: 4, judged: 8 };
const LONGEST_RUN_MS = 30_000;

export const valueAt = (data: Values, path: string): unknown =>
  keysOf(path).reduce<unknown>((node, key) => (node as Values | undefined)?.[key], data);

/** A section's entries that are mappings, by name. */
export const partsOf = (data: Values, section: string): [string, Values][] =>
  Object.entries(isMapping(data[section]) ? data[section] : {}).filter((entry): entry is [string, Values] =>
    isMapping(entry[1]),
  );

export function armsOf(data: Values): Values[] {
  const arms = valueAt(data, 'display.arms');
  return Array.isArray(arms) ? arms.filter(isMapping) : [];
}

export const hasRealFirmware = ({ firmware }: Values): boolean =>
  isMapping(firmware) && ['sketch', 'hex', 'elf', 'capture'].some((form) => form in firmware);

export const chipOf = (data: Values): string => String(valueAt(data, 'chip.model') ?? data.chip);

export const linesOf = (driver: unknown): string | undefined =>
  Object.hasOwn(DRIVERS, String(driver)) ? protocolOf(DRIVERS[driver as DriverName]).lines : undefined;

const apartFromAngle = ({ angle: _angle, ...rest }: Values): string => JSON.stringify(rest);

/** Only then can their number be changed without losing what tells them apart. */
export const areAlike = (arms: readonly Values[]): boolean =>
  arms.every((arm) => apartFromAngle(arm) === apartFromAngle(arms[0]));

/** Copies of the first arm, evenly spaced. One through the hub comes round twice a turn. */
export function withArmCount(data: Values, count: number): Overrides {
  const [{ angle: _angle, ...first }] = armsOf(data);
  const stepDeg = (first.shape === 'diameter' ? 180 : 360) / count;
  const arms = Array.from({ length: count }, (_, index) =>
    index === 0 ? first : { ...first, angle: `${figure(index * stepDeg, 6)} deg` },
  );
  return { 'display.arms': arms };
}

export function withShape(data: Values, shape: string): Overrides {
  const hasRadius = shape === 'upright' || shape === 'arc';
  const arms = armsOf(data).map(({ shape: _shape, radius, innerRadius, pitch, from, to, ...rest }) => {
    const own = {
      ...(shape === 'radial' ? { innerRadius } : { shape }),
      ...(hasRadius && { radius: radius ?? USUAL_RADIUS }),
      ...(shape === 'arc' ? { from, to } : { pitch }),
    };
    return { ...rest, ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)) };
  });
  return {
    'display.arms': arms,
    ...(valueAt(data, 'display.shape') !== undefined && { 'display.shape': null }),
  };
}

/** A model's table is made for the way that it turns. Real firmware's picture is as it is. */
export function withDirection(data: Values, direction: string): Overrides {
  const hasTable = isMapping(data.display) && !hasRealFirmware(data);
  return { 'rotor.direction': direction, ...(hasTable && { 'display.direction': direction }) };
}

export function withDriver(data: Values, bus: string, name: DriverName): Overrides {
  const driver = DRIVERS[name];
  const isModel = !hasRealFirmware(data);
  const isClocked = linesOf(name) === 'clocked';
  const clockHz = Math.min(USUAL_CLOCK_HZ, driver.chainedClockHz ?? driver.maxClockHz);
  const keys: Values = {
    driver: name,
    ...(isModel && { clock: isClocked ? `${clockHz / 1e6} MHz` : null }),
    ...(driver.protocol !== 'apa102' ? { framing: null, brightness: null } : isModel && { framing: 'safe' }),
    ...(!isClocked && { clockPin: null }),
    ...(!driver.hasLatch && { latchPin: null, latchActive: null }),
    ...(!driver.hasEnable ? { blankPin: null } : isModel && name === 'tlc5947' && { blankPin: 'latch' }),
    ...(name !== 'pins' && { ledPins: null }),
  };
  const changes = Object.entries(keys)
    .map(([key, value]) => [`buses.${bus}.${key}`, value] as const)
    .filter(([path, value]) => value !== null || valueAt(data, path) !== undefined);
  // An LED with its chip inside has its own colours.
  const colors = armsOf(data).flatMap((arm, index) =>
    arm.bus === bus && driver.isInsideLed && !/^rgbw?$/.test(String(arm.color ?? 'rgb'))
      ? [[`display.arms.${index}.color`, null]]
      : [],
  );
  return Object.fromEntries([...changes, ...colors]);
}

/** The run was timed for the speed that was assumed, so it is lengthened where it would hold too few turns to judge. */
export function withRealSpeed(
  { settlePs, durationPs }: Pick<Scenario, 'settlePs' | 'durationPs'>,
  rpm: number,
): Overrides {
  const turnMs = 60_000 / rpm;
  const settleMs = Math.max(settlePs / PS_PER_MS, Math.ceil(LEAST_TURNS.settling * turnMs));
  const durationMs = Math.ceil(settleMs + LEAST_TURNS.judged * turnMs);
  const lengthens = durationMs > durationPs / PS_PER_MS && durationMs <= LONGEST_RUN_MS;
  return {
    'rotor.speed': `${rpm} rpm`,
    ...(lengthens && { duration: `${durationMs} ms`, settle: `${settleMs} ms` }),
  };
}

/** An arm has as many LEDs as there are pins for it. */
export function withLedPins(data: Values, bus: string, pins: readonly unknown[]): Overrides {
  const arms = armsOf(data);
  const own = arms.filter((arm) => arm.bus === bus);
  const banks = banksOf(valueAt(data, `buses.${bus}`) as BusSpec);
  const follows = own.length === 1 && !/^rgbw?$/.test(String(own[0].color ?? 'rgb')) && pins.length > 0;
  return {
    [`buses.${bus}.ledPins`]: pins,
    ...(follows && { [`display.arms.${arms.indexOf(own[0])}.leds`]: pins.length * banks }),
  };
}

/** A pin that was held at rest, as another input of the firmware's, is let go when the sensor takes it. */
export function withSensorPin(data: Values, sensor: string, pin: string): Overrides {
  // A capture's sensor is found by itself, and needs no entry until it is named.
  if (valueAt(data, 'firmware.capture') !== undefined && (!pin || !valueAt(data, `sensors.${sensor}`))) {
    const others = partsOf(data, 'sensors').filter(([name]) => name !== sensor);
    const all = pin ? [[sensor, { type: 'hall', pin }], ...others] : others;
    return { sensors: all.length > 0 ? Object.fromEntries(all) : null };
  }
  const board = BOARDS[chipOf(data) as ChipName];
  const pinout = board && new Pinout(board);
  const isSame = (other: string): boolean => (pinout?.named(other) ?? other) === (pinout?.named(pin) ?? pin);
  const held = Object.keys(isMapping(data.inputs) ? data.inputs : {}).filter(isSame);
  return {
    [`sensors.${sensor}.pin`]: pin || null,
    ...Object.fromEntries(held.map((name) => [`inputs.${name}`, null])),
  };
}
