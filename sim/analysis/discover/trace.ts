// What a processor's pins did in a stretch of time, as a logic analyser on every one of them would have it.
import { PS_PER_US, type Picoseconds } from '../../core/time.js';
import type { Circuit } from '../../processors/circuit.js';
import type { Pin, PinUse, Port } from '../../wires/pins.js';

export const LOW = 0;
export const HIGH = 1;
export const FLOATING = 2;

export interface Wire {
  readonly name: string;
  /** As the board numbers it. */
  readonly number: number;
  readonly startLevel: number;
  /** Each change: when, and to what. */
  readonly timesPs: Picoseconds[];
  readonly levels: number[];
  /** Since the start of the run: when it first became an output, and whether it has been both high and low. */
  readonly outputAtPs: Picoseconds;
  readonly hasMoved: boolean;
}

/** Bytes from an SPI port. */
export interface ByteRun {
  readonly data: string;
  readonly clock: string;
  readonly timesPs: Picoseconds[];
  readonly bytes: number[];
}

export interface Frame {
  readonly atPs: Picoseconds;
  readonly bytes: Uint8Array;
}

export interface Piece extends Frame {
  readonly startPs: Picoseconds;
}

export interface Trace {
  readonly fromPs: Picoseconds;
  readonly toPs: Picoseconds;
  /** The pins that have been outputs. */
  readonly wires: readonly Wire[];
  readonly spi: readonly ByteRun[];
  /** What a processor handed to a one-wire strip as whole bytes, by pin. A frame may come in several. */
  readonly strips: ReadonlyMap<string, readonly Piece[]>;
}

/** When the firmware first used an input in each way. */
export type Uses = Partial<Record<PinUse, Picoseconds>>;

/** A pin that makes this many edges in so short a time carries a driver's PWM clock, which tells nothing. */
const CARRIER_EDGES = 0x8000;
const CARRIER_PS = 0.3 * PS_PER_US * CARRIER_EDGES;

type Recording = { -readonly [Key in keyof Wire]: Wire[Key] } & {
  level: number;
  seen: number;
  isCarrier: boolean;
};

export class Recorder {
  readonly uses = new Map<string, Uses>();
  private readonly wires = new Map<Pin, Recording>();
  private spi: ByteRun[] = [];
  private strips = new Map<string, Piece[]>();
  private fromPs = 0;

  constructor(
    { pinout, leds }: Circuit,
    private readonly now: () => Picoseconds,
  ) {
    const pins = [...pinout.byNumber.values()];
    for (const port of pinout.ports) {
      const byBit: Pin[] = [];
      for (const pin of pins) if (pin.port === port) byBit[Math.clz32(pin.mask)] = pin;
      port.listen(-1, () => this.onWrite(port, byBit));
    }
    pinout.onUse(({ name }, use) => this.uses.set(name, { ...this.uses.get(name), [use]: now() }));
    leds.tap = {
      onSpiByte: (data, clock, byte, startPs) => {
        let run = this.spi.find((other) => other.data === data.name && other.clock === clock.name);
        if (!run) this.spi.push((run = { data: data.name, clock: clock.name, timesPs: [], bytes: [] }));
        run.timesPs.push(startPs);
        run.bytes.push(byte);
      },
      onOneWireBytes: ({ name }, bytes, startPs) => {
        if (!this.strips.has(name)) this.strips.set(name, []);
        this.strips.get(name)!.push({ startPs, atPs: now(), bytes });
      },
    };
  }

  /** All since the last call. */
  take(): Trace {
    const { fromPs, spi, strips } = this;
    const recordings = [...this.wires.values()].filter(({ isCarrier }) => !isCarrier);
    const wires = recordings.map((wire) => ({ ...wire })).toSorted((a, b) => a.number - b.number);
    for (const wire of recordings) Object.assign(wire, { startLevel: wire.level, timesPs: [], levels: [] });
    [this.fromPs, this.spi, this.strips] = [this.now(), [], new Map()];
    return { fromPs, toPs: this.fromPs, wires, spi, strips };
  }

  private onWrite(port: Port, byBit: readonly Pin[]): void {
    const nowPs = this.now();
    for (let rest = port.changed | port.turned; rest !== 0; rest &= rest - 1) {
      const pin = byBit[Math.clz32(rest & -rest)];
      if (!pin) continue;
      const wire = this.wires.get(pin) ?? this.begin(pin);
      if (wire.isCarrier) continue;
      wire.level = pin.isHigh ? HIGH : pin.isOutput ? LOW : FLOATING;
      wire.seen |= 1 << wire.level;
      wire.hasMoved = (wire.seen & 3) === 3;
      wire.levels.push(wire.level);
      const count = wire.timesPs.push(nowPs);
      if (count !== CARRIER_EDGES || nowPs - wire.timesPs[0] > CARRIER_PS) continue;
      wire.isCarrier = wire.timesPs.every(
        (atPs, index) => index === 0 || atPs - wire.timesPs[index - 1] < PS_PER_US,
      );
      if (wire.isCarrier) port.watched &= ~pin.mask;
    }
  }

  private begin(pin: Pin): Recording {
    const { name, number } = pin;
    const wire = {
      name,
      number,
      startLevel: FLOATING,
      timesPs: [],
      levels: [],
      outputAtPs: this.now(),
      hasMoved: false,
      level: FLOATING,
      seen: 0,
      isCarrier: false,
    };
    this.wires.set(pin, wire);
    return wire;
  }
}

/** When the wire went to this level. */
export const edgesTo = (wire: Wire, level: number): Picoseconds[] =>
  wire.timesPs.filter((_, index) => wire.levels[index] === level);

/** How many of these rising times are at or before `atPs`. */
export function countUntil(timesPs: readonly Picoseconds[], atPs: Picoseconds): number {
  let [low, high] = [0, timesPs.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (timesPs[middle] <= atPs) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const levelAt = (wire: Wire, atPs: Picoseconds): number =>
  wire.levels[countUntil(wire.timesPs, atPs) - 1] ?? wire.startLevel;

/** The share of the trace's time that the wire is at this level. */
export function shareAt(wire: Wire, level: number, { fromPs, toPs }: Trace): number {
  let totalPs = wire.startLevel === level ? (wire.timesPs[0] ?? toPs) - fromPs : 0;
  wire.levels.forEach((own, index) => {
    if (own === level) totalPs += (wire.timesPs[index + 1] ?? toPs) - wire.timesPs[index];
  });
  return totalPs / (toPs - fromPs);
}
