import { encodeColumn } from '../../../display/wire.js';
import { Alarm, Phase } from '../../../kernel/kernel.js';
import { PS_PER_US, type Picoseconds } from '../../../kernel/time.js';
import type { Pins } from '../chip/board.js';
import type { Chain, Decoder, Origin } from './chain.js';

/** Longer than a round of a loop that calls `digitalWrite`. */
const SETTLE_PS = 16 * PS_PER_US;

/** LEDs straight on pins, lit while high. Writes that follow each other closely are one column. */
export class LedPinsDecoder implements Decoder {
  private readonly all: Pins;
  private readonly settled = new Alarm(Phase.Finish, () => this.show());
  private origin: Origin | undefined;
  private high: Pins = 0;
  private changedSoFar: Pins = 0;
  private lastWritePs: Picoseconds = 0;
  private lastWriteTurns = 0;

  constructor(
    private readonly chain: Chain,
    private readonly pins: readonly Pins[],
  ) {
    this.all = pins.reduce((all, pin) => all | pin, 0);
  }

  onPins(high: Pins, changed: Pins, written: Pins): void {
    // A write that changes nothing may be a column like the last one.
    if (!(changed & this.all) && (changed !== 0 || !(written & this.all))) return;
    const { chain } = this;
    const { kernel } = chain;
    // Writes that never pause still end a column, when a pin changes again or all have had their time.
    const hasLasted = this.origin && kernel.nowPs - this.origin.startPs > SETTLE_PS * this.pins.length;
    if (changed & this.changedSoFar || hasLasted) this.show();
    this.origin ??= chain.begin(kernel.nowPs);
    this.high = high;
    this.changedSoFar |= changed & this.all;
    this.lastWritePs = kernel.nowPs;
    this.lastWriteTurns = chain.mechanics.angleTurns();
    kernel.set(this.settled, kernel.nowPs + SETTLE_PS);
  }

  private show(): void {
    const { chain, pins, high } = this;
    const origin = this.origin!;
    const channels = 3 * chain.plan.leds;
    const levels = Array.from({ length: channels }, (_, channel) =>
      high & pins[Math.floor((channel * pins.length) / channels)] ? 1 : 0,
    );
    const column = chain.identify(encodeColumn(chain.plan, levels), origin);
    this.origin = undefined;
    this.changedSoFar = 0;
    chain.transfer(column, origin);
    chain.show(column, this.lastWritePs, this.lastWritePs - origin.startPs, this.lastWriteTurns);
  }
}
