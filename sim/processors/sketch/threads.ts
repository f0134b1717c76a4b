// The scheduler under the handlers: each core's main program, and the tasks of an RTOS.
import type { JobStep } from '../../core/events.js';
import { Alarm, Phase } from '../../core/kernel.js';
import { PS_PER_US, type Picoseconds } from '../../core/time.js';
import type { World } from '../../scenario/world.js';
import type { Cpu } from '../interrupts/cpu.js';
import { Task } from '../interrupts/task.js';
import { Coroutine } from './coroutine.js';
import { WAIT, type HostCall } from './machine.js';
import type { Runtime } from './runtime.js';

const TICK_US = 1000;
const EITHER_CORE = -1;
/** A handler cannot sleep, so it looks again after this. */
const POLL_PS = PS_PER_US;

class Thread {
  /** The object that it sleeps on, 0 for none, or undefined while it is awake. */
  awaited: number | undefined = undefined;
  isSuspended = false;
  /** Among equally urgent threads, the lowest goes first. */
  turn = 0;
  seat: Seat | undefined = undefined;
  /** Its job, which lasts from waking to sleeping. */
  releasePs: Picoseconds = NaN;
  hasStarted = false;
  timeout!: Alarm;

  constructor(
    readonly number: number,
    readonly body: Coroutine,
    public priority: number,
    readonly core: number,
  ) {}

  get isReady(): boolean {
    return this.awaited === undefined && !this.isSuspended;
  }
}

/** A CPU, as the scheduler hands it out. */
interface Seat {
  readonly cpu: Cpu;
  /** In the experiment without `latency`, the one thread that it is for. */
  readonly owner?: Thread;
  thread?: Thread;
  running?: Thread;
  /** The firmware has stopped the scheduler. */
  isHeld: boolean;
  /** A handler has woken a thread and has not asked for the switch. */
  awaitsTick: boolean;
}

export class Threads {
  private readonly byNumber = new Map<number, Thread>();
  private all: readonly Thread[] = [];
  private readonly seats: Seat[] = [];
  private readonly tick = new Alarm(Phase.Release, () => this.onTick());
  private readonly isParallel: boolean;
  private made = 0;
  private turns = 0;
  private isOwed = false;

  constructor(
    private readonly world: World,
    private readonly runtime: Runtime,
  ) {
    this.isParallel = world.scenario.without?.includes('latency') ?? false;
    for (let core = 0; core < world.scenario.chip.cores && !this.isParallel; core++)
      this.addSeat(runtime.cpus.ofCore(core));
  }

  /** Gives its number, or 0 where there is no room. */
  create(
    pointer: number,
    argument: number,
    name: string,
    stackBytes: number,
    priority: number,
    askedCore: number,
  ): number {
    const { machine, stacks, cpus } = this.runtime;
    const code = machine.functionAt(pointer);
    const stack = stacks.take(stackBytes);
    if (!stack) return 0;
    const number = ++this.made;
    const core = askedCore < 0 ? EITHER_CORE : Math.min(askedCore, this.world.scenario.chip.cores - 1);
    const body = new Coroutine(machine, this.laneFor(name), stack, { onReturn: () => this.delete(number) });
    [body.code, body.argument] = [code, argument];
    body.task = new Task(
      { name: body.name, priority: Infinity, queue: 1 },
      body,
      body.place,
      this.world.scenario.seed,
    );
    const thread = new Thread(number, body, priority, core);
    thread.timeout = new Alarm(Phase.Release, () => {
      this.rouse(thread);
      this.reschedule();
    });
    this.byNumber.set(number, thread);
    this.all = [...this.byNumber.values()];
    if (this.isParallel) this.addSeat(cpus.forOneTask(Math.max(core, 0)), thread);
    this.rouse(thread);
    // The maker's own core must be in the running for it.
    if (!this.seats.some(({ isHeld }) => isHeld)) this.reschedule();
    return number;
  }

  has(name: string): boolean {
    return this.all.some(({ body }) => body.name === name);
  }

  stop(step: 'cleared' | 'unfinished'): void {
    this.world.kernel.cancel(this.tick);
    for (const thread of this.all) {
      this.world.kernel.cancel(thread.timeout);
      this.endJob(thread, step);
    }
  }

  calls(): Record<string, HostCall> {
    const { machine } = this.runtime;
    const changing = (change: (thread: Thread, value: number) => void): HostCall =>
      machine.suspending((number, value) => {
        const thread = this.byNumber.get(number);
        if (thread) change(thread, value);
        this.reschedule();
      });
    return {
      thread_create: machine.suspending((pointer, argument, name, named, stackBytes, priority, core) => {
        const label = machine.text(name).trim() || (machine.sources.functionName(named) ?? 'task');
        return this.create(pointer, argument, label, stackBytes >>> 0, priority, core);
      }),
      thread_delete: machine.suspending((number) => this.delete(number)),
      thread_self: () => this.self()?.number ?? 0,
      thread_rename: machine.suspending((name) => this.rename(machine.text(name))),
      thread_priority: changing((thread, priority) => (thread.priority = priority)),
      thread_suspend: changing((thread, isSuspended) => {
        thread.isSuspended = isSuspended !== 0;
        if (thread.isSuspended) this.endJob(thread, 'end');
        else this.rouse(thread);
      }),
      core: () => machine.current.task.cpu.core,
      wait: machine.suspending((object, untilUs) => this.wait(object, untilUs)),
      wake: machine.suspending((object) => this.wake(object)),
      yield: machine.suspending(() => {
        const { task } = machine.current;
        const seat = this.seatOf(task.cpu);
        if (seat) seat.awaitsTick = false;
        if (seat?.thread && task.isMain) seat.thread.turn = ++this.turns;
        this.reschedule();
      }),
      hold_scheduler: machine.suspending((isHeld) => {
        const seat = this.seatOf(machine.current.task.cpu);
        if (seat) seat.isHeld = isHeld !== 0;
        this.reschedule();
      }),
      mask: machine.suspending((isMasked) => {
        const before = machine.current.task.cpu.setMasked(isMasked !== 0);
        if (!isMasked && this.isOwed) this.reschedule();
        return before;
      }),
    };
  }

  private addSeat(cpu: Cpu, owner?: Thread): void {
    const seat: Seat = { cpu, owner, isHeld: false, awaitsTick: false };
    this.seats.push(seat);
    cpu.onMain = (task) => {
      if (seat.running?.hasStarted) this.emit('preempt', seat.running);
      const thread = (seat.running = task && seat.thread);
      if (!thread) return;
      this.emit(thread.hasStarted ? 'resume' : 'start', thread);
      thread.hasStarted = true;
    };
  }

  private seatOf(cpu: Cpu): Seat | undefined {
    for (const seat of this.seats) if (seat.cpu === cpu) return seat;
    return undefined;
  }

  /** The thread that runs, or that the running handler has cut into. */
  private self(): Thread | undefined {
    return this.seatOf(this.runtime.machine.current.task.cpu)?.thread;
  }

  /** A task that is made again and again keeps one lane. */
  private laneFor(name: string): Coroutine['lane'] {
    const { shared } = this.runtime;
    const lane = shared.lane(
      name,
      (known) => !known.isThread || this.all.some(({ body }) => body.lane === known),
    );
    lane.isThread = true;
    return lane;
  }

  private rename(name: string): void {
    const thread = this.self()!;
    this.endJob(thread, 'end');
    thread.body.lane = this.laneFor(name);
    thread.body.task.name = thread.body.name;
    this.runtime.machine.showLane();
    this.rouse(thread);
    this.emit('start', thread);
    thread.hasStarted = true;
  }

  private delete(number: number): void {
    const thread = this.byNumber.get(number);
    if (!thread) return;
    this.byNumber.delete(number);
    this.all = [...this.byNumber.values()];
    thread.isSuspended = true;
    this.world.kernel.cancel(thread.timeout);
    this.endJob(thread, 'end');
    this.reschedule();
    this.runtime.stacks.free(thread.body.stack);
  }

  private wait(object: number, untilUs: number): void | typeof WAIT {
    const { machine, clock } = this.runtime;
    const { kernel } = this.world;
    const { current } = machine;
    const untilPs = clock.toPs(untilUs);
    if (current.progress++ > 0 || !(untilPs > kernel.nowPs)) return;
    if (!current.task.isMain)
      return current.task.cpu.spinUntil(Math.min(untilPs, kernel.nowPs + POLL_PS)) ? undefined : WAIT;
    const thread = this.self()!;
    thread.awaited = object;
    current.watcher.boundary(kernel.nowPs);
    if (untilPs < Infinity) kernel.set(thread.timeout, untilPs);
    this.endJob(thread, 'end');
    this.reschedule();
  }

  private wake(object: number): boolean {
    const { task, watcher } = this.runtime.machine.current;
    const seat = this.seatOf(task.cpu);
    let outranks = false;
    let hasWoken = false;
    for (const thread of this.all) {
      if (thread.awaited !== object || object === 0) continue;
      this.rouse(thread);
      hasWoken = true;
      outranks ||= !seat?.thread || thread.priority > seat.thread.priority;
    }
    if (!hasWoken) return false;
    watcher.act(this.world.kernel.nowPs);
    if (seat?.thread && !task.isMain) seat.awaitsTick = true;
    this.reschedule();
    return outranks;
  }

  private rouse(thread: Thread): void {
    this.world.kernel.cancel(thread.timeout);
    thread.awaited = undefined;
    if (!thread.isReady || thread.releasePs >= 0) return;
    thread.turn = ++this.turns;
    thread.releasePs = this.world.kernel.nowPs;
    this.emit('release', thread);
  }

  private endJob(thread: Thread, step: JobStep): void {
    if (!(thread.releasePs >= 0)) return;
    this.emit(thread.hasStarted || step !== 'end' ? step : 'cleared', thread);
    thread.releasePs = NaN;
    thread.hasStarted = false;
  }

  /** The ready thread that has most right to a seat, its present one included. */
  private best(seat: Seat): Thread | undefined {
    let best: Thread | undefined;
    for (const thread of this.all) {
      if (!thread.isReady || (thread.seat && thread.seat !== seat)) continue;
      if (seat.owner ? thread !== seat.owner : thread.core !== EITHER_CORE && thread.core !== seat.cpu.core)
        continue;
      if (
        !best ||
        thread.priority > best.priority ||
        (thread.priority === best.priority && thread.turn < best.turn)
      )
        best = thread;
    }
    return best;
  }

  /** How busy a core is. Between two as busy, the one that asks counts as less. */
  private rank({ thread, cpu }: Seat): number {
    const isAsking = cpu === this.runtime.machine.current?.task.cpu;
    return 2 * (thread?.isReady ? thread.priority : -1) - Number(isAsking);
  }

  private reschedule(): void {
    const { seats, tick } = this;
    this.isOwed = false;
    // A thread that may run on either core takes the less busy one, and one that is turned out may find the other.
    for (let hasMoved = true; hasMoved;) {
      hasMoved = false;
      const isReversed = seats.length === 2 && this.rank(seats[1]) < this.rank(seats[0]);
      for (let index = 0; index < seats.length; index++) {
        const seat = seats[isReversed ? 1 - index : index];
        const next = this.best(seat);
        if (next === seat.thread) continue;
        if (seat.thread?.isReady && (seat.isHeld || seat.awaitsTick || seat.cpu.isMasked)) {
          this.isOwed = true;
          continue;
        }
        if (seat.thread) seat.thread.seat = undefined;
        if (next) next.seat = seat;
        seat.thread = next;
        seat.awaitsTick = false;
        hasMoved = true;
        seat.cpu.switchMain(next?.body.task);
      }
    }
    // The tick matters only while a thread waits for a core.
    if (tick.isSet || !this.all.some((thread) => thread.isReady && !thread.seat)) return;
    const [{ kernel }, { clock }] = [this.world, this.runtime];
    kernel.set(tick, clock.toPs(TICK_US * (Math.floor(clock.toUs(kernel.nowPs) / TICK_US) + 1)));
  }

  /** Equally urgent threads take turns. */
  private onTick(): void {
    for (const seat of this.seats) {
      seat.awaitsTick = false;
      if (seat.thread) seat.thread.turn = ++this.turns;
    }
    this.reschedule();
  }

  private emit(type: JobStep, { body, releasePs, core, seat }: Thread): void {
    this.world.hub.job$.next({
      type,
      atPs: this.world.kernel.nowPs,
      task: body.name,
      releasePs,
      deadlinePs: Infinity,
      core: this.world.scenario.chip.cores > 1 ? (seat?.cpu.core ?? Math.max(core, 0)) : undefined,
      isThread: true,
    });
  }
}
