// Light that is meant and never reaches the eye: blanked too soon, or lost to a slow PWM.
import { PS_PER_SECOND } from '../../core/time.js';
import { figure, formatShare, formatTime } from '../../core/words.js';
import { DRIVERS } from '../../parts/drivers.js';
import { median } from '../angles.js';
import type { Facts } from '../facts.js';
import type { BusFacts } from '../measure/buses.js';
import { columnPsOf, fromTheStart, inTurns, when, type Draft } from './draft.js';
import { DARK_PERCENT, severityOf, UNSHOWN_PERCENT } from './tolerances.js';

const REVISIONS = ' That is the older WS2812B (ws2812b-old); the newer (ws2812b-new) has a cycle of 500 µs.';

const isEitherRevision = ({ driver, pwmHz }: BusFacts['plan']['spec']): boolean =>
  driver === 'ws2812b' && !pwmHz;

function dark({ name, exposure }: BusFacts, facts: Facts): Draft {
  const { litTurns, litColumns, brightness } = exposure;
  const litShare =
    brightness > 0 ? Math.min(1, (litTurns * facts.scenario.display!.columns) / litColumns) : 0;
  return {
    kind: 'dark',
    severity: severityOf(100 * (1 - litShare), DARK_PERCENT),
    ...inTurns(facts.turns),
    bus: name,
    message:
      brightness > 0
        ? `The LEDs on ${name} are blanked about ${formatTime(litShare * columnPsOf(facts), 2)} after each latch, ${formatShare(litShare)} of a column, so they look dark.`
        : `The brightness of ${name} is 0, so its LEDs stay dark.`,
    fix:
      brightness > 0
        ? 'Leave each column lit for a good part of its time, and blank just before the next.'
        : 'Raise the brightness.',
    ...(brightness === 0 && {
      offers: [[{ text: 'use full brightness', set: { [`buses.${name}.brightness`]: '31' } }]],
    }),
  };
}

/** What the driver's PWM does to columns of this length, and its share of them that would fit. */
function pwmFault(
  { plan, exposure }: BusFacts,
  columnPs: number,
  facts: Facts,
): [message: string, cyclePs: number] {
  const { spec, driver } = plan;
  const lasts = (cyclePs: number): string =>
    `${formatTime(cyclePs)}, lasts ${figure(cyclePs / columnPs, 2)} columns`;
  const { brightness, untakenShare } = exposure;
  const offPs =
    driver.dimmingHz && brightness > 0 ? ((1 - brightness) * PS_PER_SECOND) / driver.dimmingHz : 0;
  if (offPs > columnPs / 2) {
    const level = Math.round(31 * brightness);
    const message = `At brightness ${level} of 31, the ${spec.driver} is switched on and off ${driver.dimmingHz} times a second. Each dark spell, ${lasts(offPs)}, so strokes break up into dots.`;
    return [message, 2 * offPs];
  }
  const cyclePs = PS_PER_SECOND / (driver.pwmHz ?? Infinity);
  const lead = `The ${spec.driver}'s PWM cycle, ${lasts(cyclePs)}`;
  if (driver.untilNextCycle === 'old')
    return [
      `${lead}, and an LED takes new data only once a cycle.${isEitherRevision(spec) ? REVISIONS : ''}`,
      cyclePs,
    ];
  if (untakenShare > 0)
    return [
      `${lead}, and each latch turns the LEDs off until the next cycle. Unless BLANK is pulsed with it, ${formatShare(untakenShare)} of the columns are never lit.`,
      cyclePs,
    ];
  // With one bit a channel, an LED is fully on or off.
  const canDim = facts.traits.drivesWires ? exposure.isDimmed : facts.scenario.display!.colorBits > 1;
  return [`${lead}, so dimmed colours break up into dots.`, canDim ? cyclePs : 0];
}

function* pwm(bus: BusFacts, facts: Facts): Generator<Draft> {
  const { name, plan, latches, exposure, light } = bus;
  const isOwnPace = facts.tracks.every((track) => track.bus !== name || track.source === 'light') && light;
  const pitchDeg = median(light?.sightings.map((each) => each.pitchDeg) ?? []);
  const columnPs = isOwnPace ? (pitchDeg / 360 / facts.topRps) * PS_PER_SECOND : columnPsOf(facts);
  if (!plan.driver.pwmHz || plan.leds === 0 || !(columnPs < Infinity)) return;
  const [message, cyclePs] = pwmFault(bus, columnPs, facts);
  const common = {
    bus: name,
    paceShare: columnPs / cyclePs,
    fix:
      plan.driver.untilNextCycle === 'dark' && exposure.untakenShare > 0
        ? 'Pulse BLANK at each latch. If the board does so already, give that pin as "blankPin".'
        : 'Use LEDs with a faster PWM, or wider columns.',
  };
  yield {
    kind: 'pwm',
    severity: cyclePs > columnPs ? 'warning' : undefined,
    ...(latches.count > 0 ? when(latches) : fromTheStart(facts)),
    ...common,
    reading: { id: `pwm ${name}`, noun: 'the cycle', size: cyclePs / columnPs, unit: 'columns' },
    message,
  };
  // A model that names no BLANK pin may have left it out, and gets only the warning.
  const isKnown = plan.driver.untilNextCycle === 'old' || facts.traits.drivesWires || plan.spec.blankPin;
  const lostShare = Math.max(exposure.choppedShare, isKnown ? exposure.untakenShare : 0);
  const severity = severityOf(100 * lostShare, UNSHOWN_PERCENT);
  // Real firmware may well drive the newer WS2812B, so it fails only where that loses as much.
  const mayBeNewer =
    facts.traits.drivesWires &&
    isEitherRevision(plan.spec) &&
    100 * (1 - (columnPs * DRIVERS['ws2812b-new'].pwmHz!) / PS_PER_SECOND) <= UNSHOWN_PERCENT[1];
  yield {
    kind: 'skipped-columns',
    severity: severity && mayBeNewer ? 'warning' : severity,
    isHidden: 100 * lostShare <= UNSHOWN_PERCENT[1],
    ...inTurns(facts.turns),
    ...common,
    reading: { id: `unshown ${name}`, noun: 'the part never shown', size: 100 * lostShare, unit: '%' },
    message: `Each LED on ${name} never shows ${formatShare(lostShare)} of the columns that it is sent, so fine detail cannot be read.`,
  };
}

export function* lightDrafts(facts: Facts): Generator<Draft> {
  for (const bus of facts.buses) {
    if (facts.turns.length > 0 && bus.exposure.litColumns > 0) yield dark(bus, facts);
    yield* pwm(bus, facts);
  }
}
