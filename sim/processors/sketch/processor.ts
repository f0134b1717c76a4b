import { Alarm, Phase } from '../../core/kernel.js';
import { Random } from '../../core/random.js';
import { PS_PER_MS, psToUs } from '../../core/time.js';
import type { Mechanics } from '../../mechanics/mechanics.js';
import { sketchBoard } from '../../parts/boards-32.js';
import { FAMILIES, runsSketches } from '../../parts/chips-32.js';
import type { World } from '../../scenario/world.js';
import { Circuit } from '../circuit.js';
import { runningOn, type Inspection } from '../inspection.js';
import { Cpus } from '../interrupts/cpus.js';
import type { MaskedStretch, Processor } from '../processor.js';
import { cLibraryCalls } from './c-library.js';
import { SketchClock } from './clock.js';
import { faultCalls } from './faults.js';
import { Gpio } from './gpio.js';
import { InterruptLines } from './interrupt-lines.js';
import { Machine, WAIT, type HostCall } from './machine.js';
import { PinMap, withSparePins } from './pin-map.js';
import type { Runtime } from './runtime.js';
import { SerialPort } from './serial-port.js';
import { SharedData } from './shared-data.js';
import { Sources, type SketchFirmware } from './sources.js';
import { Stacks } from './stacks.js';
import { storageCalls } from './storage.js';
import { Threads } from './threads.js';
import { Transmitters } from './transmitters.js';

/** What Arduino gives its task on an ESP32. Elsewhere the stack grows down through all of the RAM. */
const ESP32_STACK_BYTES = 8192;
const MOST_STACK_BYTES = 512 * 1024;
/** Firmware has had two edges to measure a period between, and time to do it. */
const EDGES_FOR_SPEED = 3;

const RESTART_PS = 10 * PS_PER_MS;

interface Chip {
  readonly runtime: Runtime;
  readonly threads: Threads;
  readonly lines: InterruptLines;
  readonly transmitters: Transmitters;
}

/** Runs a 32-bit sketch that was compiled to WebAssembly, on the scenario's wires. */
export class SketchProcessor implements Processor {
  readonly circuit: Circuit;
  private readonly sources: Sources;
  private readonly pins: PinMap;
  private readonly serial: SerialPort;
  private readonly random: Random;
  /** A restart is asked for from inside the firmware's own call, so it takes place just after. */
  private readonly restart = new Alarm(Phase.Physics, () => this.boot(0));
  private chip: Chip | undefined = undefined;
  private isPowered = true;
  private edges = 0;

  /** `pinHandlers` gets the names of the handlers that pins release. */
  constructor(
    private readonly world: World,
    private readonly mechanics: Mechanics,
    private readonly firmware: SketchFirmware,
    private readonly pinHandlers: Set<string>,
  ) {
    const { scenario, kernel } = world;
    const { model } = scenario.chip;
    if (!runsSketches(model)) throw new TypeError(`No sketch is built for the ${model}`);
    this.sources = new Sources(firmware);
    // An accelerometer is on no pin: its library asks for it.
    const sensors = scenario.sensors.filter(({ type }) => type !== 'accelerometer');
    const wired = withSparePins({ ...scenario, sensors }, sketchBoard(model, this.sources.info.board));
    this.circuit = new Circuit({ ...world, scenario: wired.scenario }, mechanics, wired.board, () => ({
      task: this.chip?.transmitters.backgroundTask ?? this.chip?.runtime.machine.current?.name ?? 'setup',
      statedColumn: undefined,
    }));
    this.pins = new PinMap(scenario, this.circuit);
    this.serial = new SerialPort(world);
    this.random = new Random(scenario.seed, 'sketch');
    // Connecting once the run starts puts the chip last among the subscribers, so they see a cause before its effect.
    kernel.set(new Alarm(Phase.Physics, () => this.connect()), kernel.nowPs);
  }

  get isStarting(): boolean {
    return this.chip?.threads.has('setup') ?? false;
  }

  receive(byte: number): void {
    this.serial.line.send(byte);
  }

  finish(): void {
    this.pins.noteIfUnnamed();
    this.halt('unfinished');
  }

  maskedStretches(): MaskedStretch[] {
    return this.chip?.runtime.cpus.maskedStretches() ?? [];
  }

  /** A job's place is its last call, and the variables are those that tasks share. */
  inspect(): Inspection {
    if (!this.chip) return { running: [], variables: [] };
    const { cpus, shared } = this.chip.runtime;
    return { running: runningOn(cpus, this.world.scenario.chip.cores), variables: shared.variables() };
  }

  private connect(): void {
    const { scenario, kernel, hub } = this.world;
    const { model, uptimePs } = scenario.chip;
    this.circuit.connect();
    hub.sensor$.subscribe(() => this.edges++);
    hub.power$.subscribe(({ type }) => {
      if (type === 'power') return;
      this.isPowered = type === 'reboot';
      kernel.set(this.restart, kernel.nowPs);
    });
    if (model !== 'rp2040')
      this.circuit.note(
        'assumed',
        `The time that code takes on the ${model} is an estimate, from a table of cycles. Timers, delays and transfers keep their own times.`,
      );
    this.boot(psToUs(uptimePs));
  }

  private halt(step: 'cleared' | 'unfinished'): void {
    if (!this.chip) return;
    const { runtime, threads, lines, transmitters } = this.chip;
    runtime.cpus.halt(step);
    threads.stop(step);
    lines.stop();
    transmitters.stop();
    if (step === 'cleared') runtime.gpio.stop();
  }

  private boot(uptimeUs: number): void {
    const { world, circuit, pins, random } = this;
    const { chip, storage = {} } = world.scenario;
    this.halt('cleared');
    this.chip = undefined;
    if (!this.isPowered) return;

    const machine = new Machine(world, this.sources);
    const clock = new SketchClock(world, machine, uptimeUs);
    const cpus = new Cpus(
      world,
      Array.from({ length: chip.cores }, () => ({})),
    );
    const gpio = new Gpio(machine, circuit, pins, this.mechanics);
    const shared = new SharedData(world, machine);
    const runtime = { circuit, pins, random, machine, clock, cpus, gpio, shared, stacks: new Stacks() };
    const threads = new Threads(world, runtime);
    const lines = new InterruptLines(world, runtime, this.pinHandlers);
    const transmitters = new Transmitters(world, machine, clock, runtime);
    const knowsSpeed = (): boolean => world.scenario.sensors.length === 0 || this.edges >= EDGES_FOR_SPEED;
    const calls: Record<string, HostCall> = Object.assign(
      Object.create(null),
      ...[clock, gpio, shared, threads, lines, transmitters].map((part) => part.calls()),
      this.serial.calls(machine),
      this.circuitCalls(machine),
      storageCalls(machine, Object.entries(storage)),
      faultCalls(world, runtime, knowsSpeed),
    );
    machine.load(this.firmware, {
      host: (name) => calls[name],
      wasi_snapshot_preview1: cLibraryCalls(runtime, (bytes) => this.serial.print(bytes)),
    });
    this.chip = { runtime, threads, lines, transmitters };
    const isEsp32 = runsSketches(chip.model) && FAMILIES[chip.model] === 'esp32';
    const stackBytes = isEsp32 ? ESP32_STACK_BYTES : Math.min(chip.ramBytes, MOST_STACK_BYTES);
    threads.create(machine.entry, 0, 'setup', stackBytes, 1, isEsp32 ? chip.cores - 1 : 0);
  }

  private circuitCalls(machine: Machine): Record<string, HostCall> {
    const { scenario, kernel, hub } = this.world;
    const { circuit } = this;
    const { i2c } = circuit;
    const accelerometer = scenario.sensors.find(({ type }) => type === 'accelerometer');
    return {
      not_modelled: (message) => circuit.note('not-modelled', machine.text(message)),
      assumed: (message) => circuit.note('assumed', machine.text(message)),
      random: () => (machine.change(), Math.floor(this.random.uniform(0, 2 ** 32))),
      restart: machine.suspending(() => {
        hub.restart$.next({ type: 'restart', atPs: kernel.nowPs, reason: 'request' });
        kernel.set(this.restart, kernel.nowPs + RESTART_PS);
        machine.current.task.cpu.setMasked(true);
        machine.current.task.cpu.spend(2 * RESTART_PS);
        return WAIT;
      }),
      i2c_begin: machine.suspending((address) => i2c.begin(address & 0x7f)),
      i2c_write: machine.suspending((byte) => i2c.write(byte)),
      i2c_read: machine.suspending(() => i2c.read()),
      i2c_stop: machine.suspending(() => i2c.stop()),
      acceleration: machine.suspending((axis) =>
        accelerometer ? this.mechanics.acceleration(accelerometer.name, axis & 1) : NaN,
      ),
    };
  }
}
