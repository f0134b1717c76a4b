import type { Note } from '../core/events.js';
import { ColumnMatcher, firstFrames } from '../display/column-matcher.js';
import type { Mechanics } from '../mechanics/mechanics.js';
import type { Board } from '../parts/boards.js';
import type { World } from '../scenario/world.js';
import { Chain, type Sender } from '../wires/chain.js';
import { I2cBus } from '../wires/i2c/bus.js';
import { watchForI2cCalls, type I2cLines } from '../wires/i2c/call-watcher.js';
import { PinI2c } from '../wires/i2c/pin-bus.js';
import { CLOCK_ADDRESS, RealTimeClock } from '../wires/i2c/real-time-clock.js';
import { playInput } from '../wires/input-script.js';
import { LedOutputs } from '../wires/led-outputs.js';
import { Pinout, type Pin, type PinUse } from '../wires/pins.js';
import { SensorPin } from '../wires/sensor-pin.js';
import { readWiring, type Wiring } from '../wires/wiring.js';

const MOST_UNANSWERED_NOTES = 4;

const USE_VERBS: Readonly<Partial<Record<PinUse, string>>> = {
  read: 'reads',
  analog: 'measures the voltage on',
  interrupt: 'takes an interrupt from',
};

/** All that is soldered to a processor's pins. It outlasts a reset. */
export class Circuit {
  readonly pinout: Pinout;
  readonly wiring: Wiring;
  readonly leds: LedOutputs;
  /** For a processor with I²C hardware. Firmware that moves the two pins itself reaches the same devices. */
  readonly i2c: I2cBus;
  /** The I²C addresses that the firmware has called in vain, with the pins where those are not the board's own. */
  readonly unanswered = new Map<number, I2cLines | undefined>();
  /** The notes on what the firmware has used and is not modelled, but for unconnected pins. */
  readonly unmodelled: string[] = [];
  private readonly sensorPins: readonly SensorPin[];
  private readonly noted = new Set<string>();

  /** `sender` tells who has the CPU. Throws an InputError where the wiring is bad. */
  constructor(
    private readonly world: World,
    mechanics: Mechanics,
    board: Board,
    sender: () => Sender,
  ) {
    const { scenario, kernel, hub } = world;
    this.pinout = new Pinout(board);
    this.wiring = readWiring(scenario, this.pinout);
    const { buses, sensors, inputs, probes } = this.wiring;
    const frames = buses.length > 0 ? firstFrames(scenario) : [];
    this.leds = new LedOutputs(buses, ({ plan }) => {
      const matcher = new ColumnMatcher(plan, frames, scenario.display!.columns);
      return new Chain(world, mechanics, plan, matcher, sender);
    });
    this.sensorPins = sensors.map((sensor) => new SensorPin(kernel, mechanics, sensor));
    for (const { pin, steps } of inputs) playInput(kernel, pin, steps);
    this.i2c = this.attachDevices();
    this.pinout.onUse((pin, use) => {
      this.noteIfUnconnected(pin, use);
      const sensor = USE_VERBS[use] && sensors.find((each) => each.pin === pin);
      if (sensor) hub.sensorUse$.next(sensor.spec.name);
    });
    for (const { name, pin } of probes)
      pin.onChange(() =>
        hub.pin$.next({ type: 'pin', atPs: kernel.nowPs, pin: name, value: Number(pin.isHigh) }),
      );
  }

  /** Lets the sensors drive their pins. Call it once the run starts, so that other subscribers see a cause before its effect. */
  connect(): void {
    this.wiring.sensors.forEach(({ spec, widthNote }, index) => {
      if (widthNote) this.note('assumed', widthNote);
      this.world.hub.sensor$.subscribe(
        ({ sensor }) => sensor === spec.name && this.sensorPins[index].onEdge(),
      );
    });
  }

  /** Emits a note, unless one with the same `subject` has been. */
  note(kind: Note['kind'], message: string, subject = message): void {
    if (this.noted.has(subject)) return;
    this.noted.add(subject);
    if (kind === 'not-modelled' && subject === message) this.unmodelled.push(message);
    this.world.hub.note$.next({ type: 'note', atPs: this.world.kernel.nowPs, kind, message });
  }

  private attachDevices(): I2cBus {
    const { devices } = this.wiring;
    const unmodelled = (message: string): void => this.note('not-modelled', message);
    const clocks = devices.map(
      ({ spec, squareWave }) => new RealTimeClock(this.world.kernel, spec, unmodelled, squareWave),
    );
    const bus = new I2cBus(clocks, (address) => this.noteUnanswered(address));
    for (const { lines } of devices) if (lines) void new PinI2c(bus, lines.sda, lines.scl);
    watchForI2cCalls(this.wiring.free, (address, lines) => this.noteUnanswered(address, lines));
    return bus;
  }

  private noteUnanswered(address: number, used?: I2cLines): void {
    const { i2c } = this.pinout.board;
    const isUsual = used?.sda.name === i2c?.data && used?.scl.name === i2c?.clock;
    const lines = isUsual ? undefined : used;
    const where = lines ? ` on ${lines.sda.name} and ${lines.scl.name}` : '';
    const problem = `The firmware talks to I²C address 0x${address.toString(16).padStart(2, '0')}${where}, and nothing answers.`;
    this.unanswered.set(address, lines);
    if (address === CLOCK_ADDRESS) {
      const pins = lines ? `, sdaPin: ${lines.sda.name}, sclPin: ${lines.scl.name}` : '';
      return this.note(
        'not-modelled',
        `${problem} If that is a clock chip, add "devices: { rtc: { type: ds3231, time: '10:09:35'${pins} } }".`,
      );
    }
    // A scan of the bus would otherwise give a note for every address.
    if (this.unanswered.size > MOST_UNANSWERED_NOTES) return;
    this.note('not-modelled', `${problem} "devices" has only the DS1307 and DS3231 clocks, at 0x68.`);
  }

  private noteIfUnconnected(pin: Pin, use: PinUse): void {
    const verb = USE_VERBS[use];
    if (!verb || pin.volts !== undefined || this.wiring.inputs.some((input) => input.pin === pin)) return;
    const example = use === 'analog' ? '2.5 V' : '[[100 ms, low], [200 ms, high]]';
    const isI2c = use === 'read' && Object.values(this.pinout.board.i2c ?? {}).includes(pin.name);
    this.note(
      'not-modelled',
      `The firmware ${verb} ${pin.name}, and nothing is connected to it. For a button or a voltage, add "inputs: { ${pin.name}: ${example} }"; for a sensor, give it "pin: ${pin.name}"${isI2c ? '; for an I²C clock chip, add "devices"' : ''}.`,
      pin.name,
    );
  }
}
