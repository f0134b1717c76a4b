import type { Picoseconds } from '../../../kernel/time.js';
import type { Pins } from '../chip/board.js';
import type { Chain, Column, Decoder, Origin } from './chain.js';

/** A chain of shift registers, whose outputs take the last bits on the latch's rising edge. */
export class ShiftRegisterDecoder implements Decoder {
  /** A ring, a bit in each entry. */
  private readonly bits: Uint8Array;
  private head = 0;
  private origin: Origin | undefined;
  private bitsSent = 0;
  private lastBitPs: Picoseconds = 0;
  private shifted: Column | undefined;

  /** Where the data line is `shared` with another bus, only the latch tells whose bits they were. */
  constructor(
    private readonly chain: Chain,
    private readonly latchPin: Pins,
    private readonly shared: boolean,
  ) {
    this.bits = new Uint8Array(chain.plan.bits);
  }

  onBit(bit: number, startPs: Picoseconds): void {
    const { bits } = this;
    this.origin ??= this.chain.begin(startPs);
    bits[this.head] = bit;
    if (++this.head === bits.length) this.head = 0;
    this.lastBitPs = this.chain.kernel.nowPs;
    this.bitsSent++;
  }

  onPause(): void {
    if (this.bitsSent >= this.bits.length && !this.shared) this.endTransfer();
  }

  onPins(high: Pins, changed: Pins): void {
    if (!(changed & this.latchPin & high)) return;
    this.endTransfer();
    const { layout } = this.chain.plan.driver;
    // With its select bit set, a TLC5955 takes the bits as its settings.
    const isSetting = layout.family === 'register' && layout.selectBits > 0 && this.bits[this.head] === 1;
    if (this.shifted && !isSetting) this.chain.show(this.shifted, this.lastBitPs);
    this.shifted = undefined;
  }

  private endTransfer(): void {
    const { chain, origin } = this;
    if (!origin) return;
    this.shifted = chain.identify(this.lastBits(this.bits.length), origin);
    const isShort = this.bitsSent < this.bits.length;
    chain.transfer(isShort ? { ...this.shifted, data: this.lastBits(this.bitsSent) } : this.shifted, origin);
    this.origin = undefined;
    this.bitsSent = 0;
  }

  /** Padded with zeros at the front. */
  private lastBits(count: number): Uint8Array {
    const { bits } = this;
    const bytes = new Uint8Array(Math.ceil(count / 8));
    for (let fromEnd = 0, at = this.head; fromEnd < count; fromEnd++) {
      at = (at === 0 ? bits.length : at) - 1;
      bytes[bytes.length - 1 - (fromEnd >> 3)] |= bits[at] << (fromEnd & 7);
    }
    return bytes;
  }
}
