// Interrupt lines: what raises each, and the handler that it releases.
import type { Subscription } from 'rxjs';
import { PS_PER_SECOND, PS_PER_US, type Picoseconds } from '../../core/time.js';
import type { World } from '../../scenario/world.js';
import type { Pin } from '../../wires/pins.js';
import { watchStaleTick } from '../interrupts/stale-tick.js';
import { Task } from '../interrupts/task.js';
import { Ticker } from '../interrupts/ticker.js';
import { Coroutine } from './coroutine.js';
import type { HostCall } from './machine.js';
import type { Runtime } from './runtime.js';

const enum PinEvent {
  Rise = 1,
  Fall = 2,
  WhileLow = 4,
  WhileHigh = 8,
}

const MOST_LINES = 256;
const HANDLER_STACK_BYTES = 16 * 1024;
/** A false pulse can round a measured period down to nothing. That is a fault to show, and must let time pass. */
const SHORTEST_PERIOD_PS = PS_PER_US / 4;
const NO_DEADLINE_PS = 7200 * PS_PER_SECOND;

class Line {
  task: Task | undefined = undefined;
  /** One for each core and name that it has had. */
  readonly tasks = new Map<string, Task>();
  code: ((argument: number) => void) | undefined = undefined;
  argument = 0;
  priority = 128;
  isOn = true;
  /** It was raised while it was off. */
  isWaiting = false;
  tickedPs: Picoseconds = NaN;
  ticker: Ticker | undefined = undefined;
  pin: Pin | undefined = undefined;
  events = 0;
  wasHigh = false;
  lastEvent = 0;
  lastEventUs = -1;

  constructor(
    readonly label: string,
    readonly isSelfPaced: boolean,
  ) {}
}

export class InterruptLines {
  private readonly lines: Line[] = [];
  private onPins: readonly Line[] = [];
  private levelWatch: Subscription | undefined = undefined;

  /** `pinHandlers` gets the names of the handlers that pins release. */
  constructor(
    private readonly world: World,
    private readonly runtime: Runtime,
    private readonly pinHandlers: Set<string>,
  ) {
    runtime.gpio.onLevels = () => {
      for (const line of this.onPins) this.examinePin(line);
    };
  }

  stop(): void {
    for (const { ticker } of this.lines) ticker?.stop();
    this.levelWatch?.unsubscribe();
  }

  calls(): Record<string, HostCall> {
    const { machine } = this.runtime;
    const at = (index: number): Line =>
      this.lines[index] ??
      machine.fail('A timer or an interrupt is used before it is set up', 'Check the order.');
    return {
      irq_create: (label, isSelfPaced) => {
        if (this.lines.length === MOST_LINES)
          machine.fail(
            `More than ${MOST_LINES} timers and interrupts are made`,
            'Make each once, and keep it.',
          );
        return this.lines.push(new Line(machine.text(label), isSelfPaced !== 0)) - 1;
      },
      irq_attach_on: machine.suspending((index, code, argument, named, core) =>
        this.attach(at(index), code, argument, named, core > 0 ? this.world.scenario.chip.cores - 1 : 0),
      ),
      irq_priority(index, priority) {
        const line = at(index);
        line.priority = priority;
        line.task?.cpu.setPriority(line.task, priority);
        machine.expire();
      },
      irq_enable: machine.suspending((index, isOn) => this.enable(at(index), isOn !== 0)),
      irq_raise: machine.suspending((index) => this.raise(at(index))),
      irq_clear: machine.suspending((index) => this.clear(at(index))),
      irq_schedule: machine.suspending((index, firstUs, periodUs) =>
        this.schedule(at(index), firstUs, periodUs),
      ),
      irq_watch_pin: machine.suspending((index, pin, events) => this.watch(at(index), pin, events)),
      irq_event: (index) => at(index).lastEvent,
      irq_event_us: (index) => at(index).lastEventUs,
      in_handler: () => !machine.current.task.isMain,
    };
  }

  private attach(line: Line, pointer: number, argument: number, named: number, core: number): void {
    const { machine } = this.runtime;
    if (pointer === 0) this.clear(line);
    line.code = pointer === 0 ? undefined : machine.functionAt(pointer);
    line.argument = argument;
    if (pointer === 0) return;
    const name = machine.sources.functionName(named) ?? line.label;
    const key = `${core} ${name}`;
    if (!line.tasks.has(key)) line.tasks.set(key, this.makeHandler(line, name, core));
    if (line.task === line.tasks.get(key)) return;
    this.clear(line);
    line.task = line.tasks.get(key)!;
    line.task.cpu.setPriority(line.task, line.priority);
    if (line.pin) this.pinHandlers.add(line.task.name);
  }

  private makeHandler(line: Line, name: string, core: number): Task {
    const { machine, shared, stacks, cpus } = this.runtime;
    const stack =
      stacks.take(HANDLER_STACK_BYTES) ??
      machine.fail('There are too many handlers and tasks', 'Make fewer.');
    const body: Coroutine = new Coroutine(machine, shared.lane(name), stack, {
      onStart() {
        body.code = line.code ?? ((): void => {});
        body.argument = line.argument;
      },
    });
    const rules = {
      name: body.name,
      priority: line.priority,
      queue: 1,
      deadlinePs: line.isSelfPaced ? NO_DEADLINE_PS : undefined,
    };
    body.task = new Task(rules, body, body.place, this.world.scenario.seed);
    cpus.add(core, body.task);
    return body.task;
  }

  private raise(line: Line): void {
    if (!line.isOn) line.isWaiting = true;
    else if (line.code) line.task!.cpu.release(line.task!);
  }

  private clear(line: Line): void {
    line.isWaiting = false;
    line.task?.cpu.withdraw(line.task);
  }

  private enable(line: Line, isOn: boolean): void {
    const isWaiting = line.isWaiting || (!isOn && (line.task?.waiting.length ?? 0) > 0);
    if (line.isOn !== isOn && isWaiting) this.clear(line);
    const hasChanged = line.isOn !== isOn;
    line.isOn = isOn;
    if (hasChanged && isWaiting) this.raise(line);
  }

  private schedule(line: Line, firstUs: number, periodUs: number): void {
    const { kernel, scenario } = this.world;
    const { clock, machine } = this.runtime;
    line.ticker ??= new Ticker(kernel, () => {
      line.tickedPs = kernel.nowPs;
      this.raise(line);
    });
    if (!(firstUs >= 0 && firstUs < Infinity)) return line.ticker.stop();
    // A period beyond any run is none.
    const periodPs = periodUs > 0 ? Math.max(periodUs / clock.usPerPs, SHORTEST_PERIOD_PS) : Infinity;
    line.ticker.start(Math.max(0, clock.toPs(firstUs) - kernel.nowPs), Math.min(periodPs, NO_DEADLINE_PS));
    const [{ task }, caller] = [line, machine.current];
    if (
      !task ||
      task === caller.task ||
      task.waiting.length === 0 ||
      task.waiting.oldestReleasePs !== line.tickedPs
    )
      return;
    if (scenario.without?.includes('race')) return this.clear(line);
    const restart = {
      timer: line.label,
      periodUs: Math.round(periodUs),
      source: machine.sources.source(machine.site),
    };
    watchStaleTick(this.world, restart, task, caller.task);
  }

  private watch(line: Line, number: number, events: number): void {
    const { pins, gpio } = this.runtime;
    line.pin = events === 0 ? undefined : pins.at(number);
    line.events = events;
    this.onPins = this.lines.filter(({ pin }) => pin);
    if (!line.pin) return;
    line.pin.use('interrupt');
    line.wasHigh = gpio.isHigh(line.pin);
    if (line.task) this.pinHandlers.add(line.task.name);
    if (!(events & (PinEvent.WhileLow | PinEvent.WhileHigh))) return;
    if (this.isHeld(line)) this.raise(line);
    this.levelWatch ??= this.world.hub.job$.subscribe(
      ({ type, task }) => type === 'end' && this.raiseAgain(task),
    );
  }

  private isHeld({ events, wasHigh }: Line): boolean {
    return (events & (wasHigh ? PinEvent.WhileHigh : PinEvent.WhileLow)) !== 0;
  }

  private examinePin(line: Line): void {
    const isHigh = this.runtime.gpio.isHigh(line.pin!);
    if (isHigh === line.wasHigh) return;
    line.wasHigh = isHigh;
    const events =
      line.events & (isHigh ? PinEvent.Rise | PinEvent.WhileHigh : PinEvent.Fall | PinEvent.WhileLow);
    if (events === 0) return;
    line.lastEvent = events;
    line.lastEventUs = this.runtime.clock.toUs(this.world.kernel.nowPs);
    this.raise(line);
  }

  private raiseAgain(task: string): void {
    const { kernel, hub } = this.world;
    const line = this.onPins.find((other) => other.task?.name === task);
    if (!line || !line.code || !line.isOn || !this.isHeld(line) || line.task!.waiting.length > 0) return;
    hub.retrigger$.next({ type: 'retrigger', atPs: kernel.nowPs, task, pin: line.pin!.name });
    this.raise(line);
  }
}
