// Clocked strips that have no latch, each told by the marks of its own framing.
import { sum } from '../../../core/numbers.js';
import { counted } from '../../../core/words.js';
import { DRIVERS, type DriverName } from '../../../parts/drivers.js';
import { protocolOf } from '../../../wires/protocols/index.js';
import { mode } from '../tally.js';
import type { BitRun } from './bit-run.js';
import { statedOrder, type BusReading, type Evidence } from './reading.js';

/** Those with the most telling marks first. */
export const LATCHLESS: readonly DriverName[] = ['apa102', 'tlc59711', 'lpd8806', 'ws2801'];
/** Fewer can be a chance pattern of LEDs on pins. */
const LEAST_LEDS = 3;

export function readStrip(
  run: BitRun,
  kinds: readonly DriverName[],
  { hints }: Evidence,
): BusReading | undefined {
  for (const kind of kinds) {
    const frames = protocolOf(DRIVERS[kind]).findFrames!(run);
    const explainedBits = sum(frames.map(({ bits }) => bits));
    const { value: length, share } = mode(frames.map(({ duties }) => duties.length));
    if (frames.length < 2 || length < 3 * LEAST_LEDS || share < 0.6 || explainedBits < 0.7 * run.length)
      continue;
    const named =
      kind === 'apa102'
        ? /SK9822|HD107/i.exec(hints.code)?.[0].toLowerCase().replace('107', '107s')
        : undefined;
    const driver = (named ?? kind) as DriverName;
    const order = statedOrder(hints, 'DOTSTAR');
    return {
      keys: {
        driver,
        dataPin: run.data,
        clockPin: run.clock,
        ...(order?.length === 3 && { colorOrder: order }),
      },
      pins: [run.data, run.clock],
      leds: length / 3,
      outputsPerLed: 3,
      isOnOff: false,
      found: `${run.data} and ${run.clock} drive ${counted(length / 3, `${driver.toUpperCase()} LED`)}.`,
      doubts: driver === 'apa102' ? ['An SK9822 takes the same bytes: --set BUS.driver=sk9822.'] : [],
      play(show) {
        for (const { endBit, duties } of frames)
          for (let output = 0; output < length; output++)
            show(output, duties[output] ?? 0, run.timeOf(endBit - 1));
      },
    };
  }
  return undefined;
}
