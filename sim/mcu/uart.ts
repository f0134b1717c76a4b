import { Alarm, Phase } from '../kernel/kernel.js';
import { PS_PER_SECOND } from '../kernel/time.js';
import type { World } from '../world.js';

/** A start bit, eight data bits and a stop bit. */
const BITS_PER_BYTE = 10;
/** What a serial library buffers when the firmware has no handler of its own. */
const LIBRARY_BUFFER_BYTES = 64;

const encoder = new TextEncoder();

/** Sends the scenario's script to the chip byte by byte. Each line ends in a newline. */
export function playSerialScript({ scenario, kernel }: World, receive: (byte: number) => void): void {
  if (!scenario.serial) return;
  const bytePs = (BITS_PER_BYTE * PS_PER_SECOND) / scenario.serial.baud;
  let freePs = 0;
  const arrivals = scenario.serial.script
    .toSorted(([aPs], [bPs]) => aPs - bPs)
    .flatMap(([atPs, line]) => {
      freePs = Math.max(freePs, atPs);
      return Array.from(encoder.encode(line.endsWith('\n') ? line : `${line}\n`), (byte) => ({
        byte,
        atPs: Math.round((freePs += bytePs)),
      }));
    });
  let next = 0;
  const alarm = new Alarm(Phase.Release, () => {
    receive(arrivals[next++].byte);
    if (next < arrivals.length) kernel.set(alarm, arrivals[next].atPs);
  });
  if (arrivals.length > 0) kernel.set(alarm, arrivals[0].atPs);
}

/** The modelled chip's UART. A byte that finds the buffer full is lost; printing takes no time. */
export class Uart {
  private readonly received: number[] = [];
  private readonly capacity: number;

  constructor(private readonly world: World) {
    const handler = world.scenario.tasks.find(({ trigger }) => trigger === 'serial');
    this.capacity = handler ? handler.queue : LIBRARY_BUFFER_BYTES;
  }

  get available(): number {
    return this.received.length;
  }

  receive(byte: number): void {
    // One more for the byte whose handler has started but has not read it yet.
    if (this.received.length <= this.capacity) this.received.push(byte);
    this.emit('in', byte);
  }

  read(): number {
    return this.received.shift() ?? -1;
  }

  print(text: string): void {
    for (const byte of encoder.encode(text)) this.emit('out', byte);
  }

  clear(): void {
    this.received.length = 0;
  }

  private emit(direction: 'in' | 'out', byte: number): void {
    this.world.hub.serial$.next({ type: 'serial', atPs: this.world.kernel.nowPs, direction, byte });
  }
}
