import { Alarm, Phase } from '../../../kernel/kernel.js';
import type { Picoseconds } from '../../../kernel/time.js';
import type { Pins } from '../chip/board.js';
import { BitBuffer } from './bits.js';
import type { Chain, Column, Decoder, Origin } from './chain.js';

/** Datasheets give a zero at most 0.55 µs high, and a one at least 0.58 µs. */
const ONE_FROM_PS = 560_000;

/** A WS2812B strip: each pulse is a bit, each LED keeps the first 24 that reach it, and a pause shows them. */
export class Ws2812Decoder implements Decoder {
  private readonly bits: BitBuffer;
  /** LEDs beyond a short transfer keep their colour. */
  private readonly colors: Uint8Array;
  private readonly pauseEnd = new Alarm(Phase.Finish, () => this.checkPause());
  private origin: Origin | undefined;
  private sent: Column | undefined;
  private isHigh = false;
  private edgePs: Picoseconds = 0;

  constructor(
    private readonly chain: Chain,
    private readonly pin: Pins,
  ) {
    this.bits = new BitBuffer(chain.plan.bits);
    this.colors = new Uint8Array(chain.plan.bits / 8);
  }

  onPins(high: Pins, changed: Pins): void {
    if (!(changed & this.pin)) return;
    const { kernel, plan } = this.chain;
    const widthPs = kernel.nowPs - this.edgePs;
    this.edgePs = kernel.nowPs;
    this.isHigh = (high & this.pin) !== 0;
    if (this.isHigh) {
      this.origin ??= this.chain.begin(kernel.nowPs);
      return;
    }
    this.bits.push(Number(widthPs >= ONE_FROM_PS));
    if (this.bits.length === plan.bits) this.endTransfer();
    if (!this.pauseEnd.isSet) kernel.set(this.pauseEnd, kernel.nowPs + plan.resetPs);
  }

  private endTransfer(): void {
    const { chain, bits } = this;
    if (this.sent || bits.length < 24) return;
    const data = bits.bytes(bits.length - (bits.length % 24));
    this.colors.set(data);
    this.sent = chain.identify(this.colors.slice(), this.origin!);
    chain.transfer({ ...this.sent, data }, this.origin!);
  }

  private checkPause(): void {
    const { kernel, plan } = this.chain;
    if (this.isHigh) return;
    if (kernel.nowPs < this.edgePs + plan.resetPs)
      return kernel.set(this.pauseEnd, this.edgePs + plan.resetPs);
    this.endTransfer();
    if (this.sent) this.chain.show(this.sent, this.edgePs);
    this.sent = this.origin = undefined;
    this.bits.length = 0;
  }
}
