import type { Picoseconds } from '../../../kernel/time.js';
import type { Mechanics, World } from '../../../world.js';
import { MOSI, SCK, type Pins } from '../chip/board.js';
import type { BusWiring } from '../wiring.js';
import { Apa102Decoder } from './apa102.js';
import { Chain, type Decoder, type Sender } from './chain.js';
import { ColumnMatcher, firstFrames } from './columns.js';
import { LedPinsDecoder } from './led-pins.js';
import { ShiftRegisterDecoder } from './shift-register.js';
import { Ws2812Decoder } from './ws2812.js';

function decoderFor(chain: Chain, bus: BusWiring, buses: readonly BusWiring[]): Decoder {
  if (bus.leds.length > 0) return new LedPinsDecoder(chain, bus.leds);
  switch (bus.plan.driver.layout.family) {
    case 'apa102':
      return new Apa102Decoder(chain);
    case 'ws2812':
      return new Ws2812Decoder(chain, bus.data);
    case 'register': {
      const shared = buses.some(({ clock, latch }) => clock === bus.clock && latch !== bus.latch);
      return new ShiftRegisterDecoder(chain, bus.latch, shared);
    }
  }
}

/** Every bus's drivers, on the chip's pins. */
export class LedOutputs {
  readonly pins: Pins;
  private readonly buses: readonly { wiring: BusWiring; chain: Chain; decoder: Decoder }[];

  constructor(world: World, mechanics: Mechanics, buses: readonly BusWiring[], sender: () => Sender) {
    const { scenario } = world;
    const frames = buses.length > 0 ? firstFrames(scenario) : [];
    this.buses = buses.map((wiring) => {
      const matcher = new ColumnMatcher(wiring.plan, frames, scenario.display!.columns);
      const chain = new Chain(world, mechanics, wiring.plan, matcher, sender);
      return { wiring, chain, decoder: decoderFor(chain, wiring, buses) };
    });
    const lines = buses.flatMap(({ data, clock, latch, blank, leds }) => [
      data,
      clock,
      latch,
      blank,
      ...leds,
    ]);
    this.pins = lines.reduce((all, pin) => all | pin, 0);
  }

  onPins(high: Pins, changed: Pins, written: Pins): void {
    for (const { wiring, chain, decoder } of this.buses) {
      if (changed & wiring.blank & high) chain.blank(true);
      if (changed & wiring.clock & high) {
        decoder.onBit!(Number((high & wiring.data) !== 0), chain.kernel.nowPs);
        decoder.onPause?.();
      }
      decoder.onPins?.(high, changed, written);
      if (changed & wiring.blank & ~high) chain.blank(false);
    }
  }

  onSpiByte(byte: number, startPs: Picoseconds): void {
    for (const { wiring, decoder } of this.buses) {
      if (wiring.data !== MOSI || wiring.clock !== SCK) continue;
      for (let bit = 7; bit >= 0; bit--) decoder.onBit!((byte >> bit) & 1, startPs);
      decoder.onPause?.();
    }
  }
}
