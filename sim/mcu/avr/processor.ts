import { EEPROMMemoryBackend } from 'avr8js';
import { Alarm, Phase } from '../../kernel/kernel.js';
import { PS_PER_SECOND, type Picoseconds } from '../../kernel/time.js';
import type { Mechanics, Processor, World } from '../../world.js';
import { Atmega328p, type ResetCause, type Socket } from './chip/atmega328p.js';
import type { Board, Pins } from './chip/board.js';
import { readHex } from './hex.js';
import { Lanes } from './lanes.js';
import type { Sender } from './outputs/chain.js';
import { LedOutputs } from './outputs/outputs.js';
import { RamWatcher } from './races/ram-watcher.js';
import { findWideAccesses, type WideAccess } from './races/wide-access.js';
import { SensorPin } from './sensor-pin.js';
import { SerialLine } from './serial-line.js';
import { readWiring, type Wiring } from './wiring.js';

const EEPROM_BYTES = 1024;
const RXD: Pins = 1;
/** A byte at 115200 baud, for as long as the program has set no rate. */
const IDLE_BYTE_PS = Math.round((10 * PS_PER_SECOND) / 115_200);

/** A program states its column by writing 0xC000 plus the number to GPIOR2 and GPIOR1, which do nothing else. */
const GPIOR1 = 0x4a;
const COLUMN_MARK = 0xc000;

/** Runs `firmware: { hex }`: an emulated ATmega328P, wired to the scenario's sensors, buses and motor. */
export class AvrProcessor implements Processor {
  private readonly wiring: Wiring;
  private readonly wideAccesses: ReadonlyMap<number, WideAccess>;
  private readonly socket: Socket;
  private readonly board: { -readonly [Key in keyof Board]: Board[Key] };
  private readonly lanes: Lanes;
  private readonly leds: LedOutputs;
  private readonly serial: SerialLine;
  /** A reset may be asked for from inside an instruction, so it takes place just after. */
  private readonly restart = new Alarm(Phase.Physics, () => this.boot());
  private cause: ResetCause = 'power';
  private powered = true;
  private running = false;
  private chip: Atmega328p | undefined;
  private high: Pins = 0;
  private duty = NaN;

  constructor(
    private readonly world: World,
    private readonly mechanics: Mechanics,
  ) {
    const { scenario, kernel, hub } = world;
    if (scenario.firmware?.kind !== 'hex') throw new TypeError('The scenario has no compiled firmware');
    const flash = readHex(scenario.firmware.text, scenario.firmware.file);
    this.wideAccesses = findWideAccesses(flash);
    this.wiring = readWiring(scenario);
    const { sensors, buses, probes, crystalPs } = this.wiring;
    this.lanes = new Lanes(world, () => this.clockTickPs());
    this.leds = new LedOutputs(world, mechanics, buses, () => this.sender());
    this.serial = new SerialLine(
      world,
      () => this.bytePs(),
      (byte) => this.running && this.chip!.uart.receive(byte),
    );
    const driven = sensors.reduce((all, { pin }) => all | pin, RXD);
    this.board = {
      watched: probes.reduce((all, { pin }) => all | pin, this.leds.pins),
      driven,
      drivenHigh: driven,
      onOutputs: (high, written) => this.onOutputs(high, written),
      onPwm: () => this.driveMotor(),
      onSpiByte: (byte, startPs) => this.leds.onSpiByte(byte, startPs),
      onSerialByte: (byte) =>
        hub.serial$.next({ type: 'serial', atPs: kernel.nowPs, direction: 'out', byte }),
      onWatchdogBite: () => this.resetBy('watchdog'),
    };
    const eeprom = new EEPROMMemoryBackend(EEPROM_BYTES);
    this.socket = { kernel, crystalPs, flash, eeprom, board: this.board, interrupts: this.lanes };
    // Connecting once the run starts puts the chip last among the subscribers, so they see a cause before its effect.
    kernel.set(new Alarm(Phase.Physics, () => this.connect()), kernel.nowPs);
    this.resetBy('power');
  }

  /** Puts a byte on the line, behind any that wait. Each takes a byte's time at the program's baud rate. */
  receive(byte: number): void {
    this.serial.send(byte);
  }

  /** Pulses the reset pin: the outputs float and the program starts again. RAM and EEPROM keep their contents. */
  reset(): void {
    this.resetBy('pin');
  }

  finish(): void {
    this.lanes.abandonAs = 'unfinished';
    this.halt();
  }

  private connect(): void {
    const { kernel, hub } = this.world;
    for (const { spec, pin } of this.wiring.sensors) {
      const sensorPin = new SensorPin(kernel, this.mechanics, spec, (high) => {
        this.board.drivenHigh = high ? this.board.drivenHigh | pin : this.board.drivenHigh & ~pin;
        if (this.running) this.chip!.ports.update();
      });
      hub.sensor$.subscribe(({ sensor }) => sensor === spec.name && sensorPin.onEdge());
    }
    hub.power$.subscribe(({ type }) => {
      if (type === 'power') return;
      this.powered = type === 'reboot';
      this.resetBy('brown-out');
    });
  }

  private resetBy(cause: ResetCause): void {
    this.cause = cause;
    this.world.kernel.set(this.restart, this.world.kernel.nowPs);
  }

  private halt(): void {
    if (this.running) this.chip!.halt();
    this.running = false;
  }

  private boot(): void {
    this.halt();
    this.onOutputs(0, 0);
    this.driveMotor();
    if (!this.powered) return;
    this.chip = new Atmega328p(this.socket, this.cause, this.chip);
    this.lanes.listener = new RamWatcher(this.world, this.chip.core, this.wideAccesses);
    this.running = true;
  }

  private onOutputs(high: Pins, written: Pins): void {
    const changed = high ^ this.high;
    this.high = high;
    this.leds.onPins(high, changed, written);
    if (changed & this.wiring.motor) this.driveMotor();
    for (const { name, pin } of this.wiring.probes) {
      if (!(changed & pin)) continue;
      this.world.hub.pin$.next({
        type: 'pin',
        atPs: this.world.kernel.nowPs,
        pin: name,
        value: high & pin ? 1 : 0,
      });
    }
  }

  /** A timer's PWM is passed on as its mean; a pin that the program switches itself, as on or off. */
  private driveMotor(): void {
    const { motor } = this.wiring;
    if (motor === 0) return;
    const duty = this.running ? (this.chip!.duty(motor) ?? (this.high & motor ? 1 : 0)) : 0;
    if (duty === this.duty) return;
    this.duty = duty;
    this.mechanics.setDuty(duty);
  }

  private sender(): Sender {
    const mark = this.chip!.core.dataView.getUint16(GPIOR1, true);
    return { task: this.lanes.task, statedColumn: mark >= COLUMN_MARK ? mark - COLUMN_MARK : undefined };
  }

  private bytePs(): Picoseconds {
    if (!this.running || !this.chip!.uart.isListening) return IDLE_BYTE_PS;
    return Math.round(this.chip!.uart.frameCycles * this.chip!.core.clock.cyclePs);
  }

  private clockTickPs(): Picoseconds {
    const { timers, core } = this.chip!;
    return timers[0].hasArduinoSetup ? Math.round(timers[0].periodCycles * core.clock.cyclePs) : 0;
  }
}
