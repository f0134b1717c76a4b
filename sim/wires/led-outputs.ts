import type { Picoseconds } from '../core/time.js';
import { linesOf, type BusWiring } from './bus-wiring.js';
import type { Chain, Decoder } from './chain.js';
import { listenTo, type Pin } from './pins.js';
import { isLit, LED_PINS } from './protocols/led-pins.js';

function attach(wiring: BusWiring, chain: Chain, buses: readonly BusWiring[]): Decoder {
  const { plan, data, clock, blank, leds, commons } = wiring;
  const decoder = (leds.length > 0 ? LED_PINS : plan.protocol).decoder(chain, wiring, buses);
  const blanksHigh = plan.spec.blankActive !== 'low';
  const selectBanks = (): void => chain.selectBanks(commons.map(isLit));
  if (commons.length > 0) selectBanks();
  if (blank && !blanksHigh) chain.blank(true);
  listenTo(linesOf(wiring), (port) => {
    if (blank?.hasChanged && blank.isHigh === blanksHigh) chain.blank(true);
    if (clock?.hasRisen) {
      decoder.onBit!(Number(data!.isHigh), chain.kernel.nowPs);
      decoder.onPause?.();
    }
    decoder.onPins?.(port);
    if (commons.length > 0) selectBanks();
    if (blank?.hasChanged && blank.isHigh !== blanksHigh) chain.blank(false);
  });
  return decoder;
}

/** Every bus's drivers, on the chip's pins. */
export class LedOutputs {
  /** Is told of every byte too, on whatever pins, as when the wiring is being worked out. */
  tap: Pick<LedOutputs, 'onSpiByte' | 'onOneWireBytes'> | undefined = undefined;
  private readonly buses: readonly { readonly wiring: BusWiring; readonly decoder: Decoder }[];

  constructor(buses: readonly BusWiring[], chainOf: (bus: BusWiring) => Chain) {
    this.buses = buses.map((wiring) => ({ wiring, decoder: attach(wiring, chainOf(wiring), buses) }));
  }

  /** An SPI port has sent a byte on these pins, highest bit first. That spares 16 edges. */
  onSpiByte(data: Pin, clock: Pin, byte: number, startPs: Picoseconds): void {
    this.tap?.onSpiByte(data, clock, byte, startPs);
    for (const { wiring, decoder } of this.buses) {
      if (wiring.data !== data || wiring.clock !== clock) continue;
      if (!decoder.takesByte?.(byte))
        for (let bit = 7; bit >= 0; bit--) decoder.onBit!((byte >> bit) & 1, startPs);
      decoder.onPause?.();
    }
  }

  /** The one-wire strips on this pin take a frame and show it at once, as if it needed no time and no pause. */
  onOneWireBytes(data: Pin, bytes: Uint8Array, startPs: Picoseconds): void {
    this.tap?.onOneWireBytes(data, bytes, startPs);
    for (const { wiring, decoder } of this.buses) if (wiring.data === data) decoder.onFrame?.(bytes);
  }
}
