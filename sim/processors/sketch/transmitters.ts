// Whole bytes on their way out: SPI ports, DMA, and the LED libraries' one-wire senders.
import { Alarm, Phase, type Kernel } from '../../core/kernel.js';
import { PS_PER_SECOND, PS_PER_US, type Picoseconds } from '../../core/time.js';
import { achievedClockHz } from '../../parts/chips.js';
import type { World } from '../../scenario/world.js';
import type { Circuit } from '../circuit.js';
import type { SketchClock } from './clock.js';
import type { Gpio } from './gpio.js';
import { WAIT, type HostCall, type Machine } from './machine.js';
import type { PinMap } from './pin-map.js';

const enum Pace {
  Cpu,
  Masked,
  Awaited,
  Background,
}
const LOWEST_BIT_FIRST = 4;
const PS_PER_NS = 1000;
/** A byte, in the experiment without `bus-time`. */
const INSTANT_PS = PS_PER_NS;

const MIRRORED = Uint8Array.from({ length: 256 }, (_, byte) =>
  parseInt([...byte.toString(2).padStart(8, '0')].toReversed().join(''), 2),
);

/** A transfer as a row of steps. */
interface Transfer {
  readonly steps: number;
  readonly totalPs: Picoseconds;
  /** The time before a step. */
  leadPs(step: number): Picoseconds;
  take(step: number): void;
}

/** What goes out on one data pin with no CPU. */
class Channel {
  endPs: Picoseconds = -Infinity;
  readonly alarm = new Alarm(Phase.Finish, () => this.proceed());
  private transfer: Transfer | undefined = undefined;
  private step = 0;
  private task = '';

  constructor(
    private readonly kernel: Kernel,
    private readonly owner: { backgroundTask: string | undefined },
  ) {}

  start(transfer: Transfer, task: string): void {
    [this.transfer, this.step, this.task] = [transfer, 0, task];
    // Just after the last step, so that whoever waits for this comes after it.
    this.endPs = this.kernel.nowPs + transfer.totalPs + 1;
    this.kernel.set(this.alarm, this.kernel.nowPs + transfer.leadPs(0));
  }

  private proceed(): void {
    const { kernel, owner } = this;
    const transfer = this.transfer!;
    owner.backgroundTask = this.task;
    for (transfer.take(this.step); ++this.step < transfer.steps; transfer.take(this.step)) {
      const atPs = kernel.nowPs + transfer.leadPs(this.step);
      if (kernel.tryAdvance(atPs, Phase.Finish)) continue;
      kernel.set(this.alarm, atPs);
      break;
    }
    owner.backgroundTask = undefined;
  }
}

export class Transmitters {
  /** Who asked for the bits that hardware is sending at this moment. */
  backgroundTask: string | undefined = undefined;
  private readonly channels = new Map<number, Channel>();
  /** The transfers that a CPU paces, by their sender. */
  private readonly inHand = new Map<object, Transfer>();
  private readonly isInstant: boolean;

  constructor(
    private readonly world: World,
    private readonly machine: Machine,
    private readonly clock: SketchClock,
    private readonly wires: { readonly circuit: Circuit; readonly pins: PinMap; readonly gpio: Gpio },
  ) {
    this.isInstant = world.scenario.without?.includes('bus-time') ?? false;
  }

  stop(): void {
    for (const { alarm } of this.channels.values()) this.world.kernel.cancel(alarm);
  }

  calls(): Record<string, HostCall> {
    const { machine, clock, world } = this;
    return {
      spi_clock: (askedHz) => Math.round(achievedClockHz(world.scenario.chip, askedHz >>> 0)),
      declare_bus: (data, clockPin) => this.wires.pins.drive(data, clockPin),
      send_clocked: machine.suspending((data, clockPin, pointer, count, hz, gapNs, how) => {
        if (machine.current.progress > 0) return this.proceed(data, how);
        if (!this.isFree(data)) return WAIT;
        if (count === 0) return;
        const bytePs = (8 * PS_PER_SECOND) / Math.max(hz >>> 0, 1) + gapNs * PS_PER_NS;
        const truePs = this.isInstant ? INSTANT_PS : Math.round(bytePs / (clock.usPerPs * PS_PER_US));
        return this.begin(
          this.clocked(data, clockPin, this.bytesFor(pointer, count, how), truePs, how),
          data,
          how,
        );
      }),
      send_one_wire: machine.suspending((data, pointer, count, bitNs, zeroNs, oneNs, how) => {
        if (machine.current.progress > 0) return this.proceed(data, how);
        if (!this.isFree(data)) return WAIT;
        if (count === 0) return;
        const highsPs = [zeroNs, oneNs].map((ns) => Math.min(ns >>> 0, bitNs >>> 0) * PS_PER_NS);
        return this.begin(
          this.oneWire(data, this.bytesFor(pointer, count, how), (bitNs >>> 0) * PS_PER_NS, highsPs),
          data,
          how,
        );
      }),
      sent_at_us: (data) => Math.max(clock.toUs(this.channel(data).endPs), -1e15),
      await_pause: machine.suspending((data, pauseUs) => {
        const untilPs = this.channel(data).endPs + (this.isInstant ? 0 : (pauseUs >>> 0) * PS_PER_US);
        return untilPs <= world.kernel.nowPs || machine.current.task.cpu.spinUntil(untilPs)
          ? undefined
          : WAIT;
      }),
    };
  }

  private channel(number: number): Channel {
    let channel = this.channels.get(number);
    if (!channel) this.channels.set(number, (channel = new Channel(this.world.kernel, this)));
    return channel;
  }

  /** If not, the caller waits for the line. */
  private isFree(data: number): boolean {
    const { alarm, endPs } = this.channel(data);
    const untilPs = Math.max(endPs, this.world.kernel.nowPs + PS_PER_NS);
    if (!alarm.isSet) return true;
    return this.machine.current.task.cpu.spinUntil(untilPs) && !alarm.isSet;
  }

  private bytesFor(pointer: number, count: number, how: number): Uint8Array {
    const bytes = this.machine.span(pointer, count);
    return (how & ~LOWEST_BIT_FIRST) >= Pace.Awaited ? bytes.slice() : bytes;
  }

  private clocked(
    dataNumber: number,
    clockNumber: number,
    bytes: Uint8Array,
    bytePs: Picoseconds,
    how: number,
  ): Transfer {
    const { circuit, pins } = this.wires;
    const { kernel } = this.world;
    pins.drive(dataNumber, clockNumber);
    const data = pins.at(dataNumber);
    const clock = data && pins.clockFor(data, clockNumber);
    return {
      steps: bytes.length,
      totalPs: bytes.length * bytePs,
      leadPs: () => bytePs,
      take(step) {
        const byte = how & LOWEST_BIT_FIRST ? MIRRORED[bytes[step]] : bytes[step];
        if (clock) circuit.leds.onSpiByte(data!, clock, byte, kernel.nowPs - bytePs);
      },
    };
  }

  /** Each bit is two steps, a rise and a fall, and one more step ends the last bit. */
  private oneWire(
    dataNumber: number,
    bytes: Uint8Array,
    bitPs: Picoseconds,
    highsPs: readonly number[],
  ): Transfer {
    const { circuit, pins, gpio } = this.wires;
    pins.drive(dataNumber, -1);
    const pin = pins.at(dataNumber);
    if (pin) gpio.makeOutput(pin);
    // Whoever works out the wiring is spared the edges too.
    if (this.isInstant || !pin || !(pin.port.watched & pin.mask) || circuit.leds.tap) {
      const totalPs = this.isInstant ? INSTANT_PS : 8 * bytes.length * bitPs;
      return {
        steps: 1,
        totalPs,
        leadPs: () => totalPs,
        take: () => pin && circuit.leds.onOneWireBytes(pin, bytes.slice(), this.world.kernel.nowPs - totalPs),
      };
    }
    const edges = 16 * bytes.length;
    const highPs = (step: number): Picoseconds => highsPs[(bytes[step >> 4] >> (7 - ((step >> 1) & 7))) & 1];
    return {
      steps: edges + 1,
      totalPs: 8 * bytes.length * bitPs,
      leadPs: (step) => (step === 0 ? 0 : step & 1 ? highPs(step) : bitPs - highPs(step - 1)),
      take(step) {
        if (step < edges)
          pin.port.write(step & 1 ? pin.port.high & ~pin.mask : pin.port.high | pin.mask, pin.mask);
      },
    };
  }

  private begin(transfer: Transfer, data: number, how: number): void | typeof WAIT {
    const { current, localPs } = this.machine;
    const { cpu } = current.task;
    const pace: Pace = how & ~LOWEST_BIT_FIRST;
    current.watcher.act(localPs);
    current.lane.hasSent = true;
    current.progress = 1;
    if (pace >= Pace.Awaited) {
      this.channel(data).start(transfer, current.name);
      return pace === Pace.Background || cpu.spinUntil(this.channel(data).endPs) ? undefined : WAIT;
    }
    if (pace === Pace.Masked) current.kept = Number(cpu.setMasked(true));
    this.inHand.set(current, transfer);
    return cpu.spend(transfer.leadPs(0)) ? this.proceed(data, how) : WAIT;
  }

  /** The time before the next step has been spent. */
  private proceed(data: number, how: number): void | typeof WAIT {
    const { current } = this.machine;
    const { cpu } = current.task;
    const pace: Pace = how & ~LOWEST_BIT_FIRST;
    if (pace >= Pace.Awaited) return;
    const transfer = this.inHand.get(current)!;
    for (
      transfer.take(current.progress - 1);
      current.progress < transfer.steps;
      transfer.take(current.progress - 1)
    )
      if (!cpu.spend(transfer.leadPs(current.progress++))) return WAIT;
    this.channel(data).endPs = this.world.kernel.nowPs;
    if (pace === Pace.Masked) cpu.setMasked(current.kept === 1);
  }
}
