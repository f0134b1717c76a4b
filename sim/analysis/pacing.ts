import type { Scenario, TaskSpec } from '../scenario/scenario.js';

/** Whether a slower rotor releases the task less often. A timer that firmware starts is taken to follow the rotor. */
export function followsRotor(spec: TaskSpec | undefined, { sensors, timers, rotor }: Scenario): boolean {
  if (!rotor || spec?.trigger === undefined) return false;
  const sensor = sensors.find(({ name }) => name === spec.trigger);
  return sensor
    ? sensor.type !== 'accelerometer'
    : timers.some(({ name, periodPs }) => name === spec.trigger && periodPs === undefined);
}

/** The least of `low` to a million times it at which `holds`, to a part in a billion. */
export function leastThatHolds(low: number, holds: (value: number) => boolean): number | undefined {
  let high = 1e6 * low;
  if (holds(low) || !holds(high)) return undefined;
  while (high - low > 1e-10 * high) {
    const middle = Math.sqrt(low * high);
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}
