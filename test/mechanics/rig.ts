import { Kernel } from '../../sim/kernel/kernel.js';
import { createMechanics } from '../../sim/mechanics/mechanics.js';
import { attachPower } from '../../sim/mechanics/power.js';
import { parseScenario } from '../../sim/scenario/load.js';
import { EventHub } from '../../sim/streams.js';

export const TAU = 2 * Math.PI;

/** The mechanics and the rail with no chip, and every event that they emit. `change` is laid over the scenario. */
export function rig(data, change = (scenario) => scenario) {
  const scenario = change(parseScenario(JSON.stringify({ duration: '2 h', ...data })));
  const world = { scenario, kernel: new Kernel(), hub: new EventHub() };
  const mechanics = createMechanics(world);
  attachPower(world, mechanics);
  const events = [];
  world.hub.event$.subscribe((event) => events.push(event));
  const self = {
    ...world,
    mechanics,
    events,
    of: (type) => events.filter((event) => event.type === type),
    edgesPs: (sensor) => events.filter((event) => event.sensor === sensor).map(({ atPs }) => atPs),
    runTo(seconds) {
      world.kernel.runUntil(Math.round(seconds * 1e12));
      return self;
    },
  };
  return self;
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function deviation(values) {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));
}
