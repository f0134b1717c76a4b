// Runs a scenario at many points, on as many workers as there are cores to spare.
import type { SweepPoint } from '../../sim/analysis/sweep/point.js';
import type { Overrides } from '../../sim/scenario/overrides.js';
import type { ScenarioText } from '../engine/protocol.js';
import { untilIdle } from './idle.js';
import { startWorker, type WorkerHandle } from './workers.js';

const MAX_WORKERS = 6;

export class PointPool {
  private readonly most = Math.max(1, Math.min(MAX_WORKERS, navigator.hardwareConcurrency - 1));
  private readonly workers: WorkerHandle[] = [];
  private readonly free: WorkerHandle[] = [];
  private readonly waiting: ((worker: WorkerHandle) => void)[] = [];

  /** `onCancel` must end it, as a point whose build was cancelled would read as one that fails. */
  constructor(
    private readonly written: ScenarioText,
    private readonly onCancel: () => void,
  ) {}

  /** Points start in the order in which they are asked for. */
  async run(values: Overrides): Promise<SweepPoint> {
    const worker = await this.take();
    await untilIdle();
    const point = await worker.call('point', this.written, values);
    if (this.waiting.length > 0) this.waiting.shift()!(worker);
    else this.free.push(worker);
    return point;
  }

  /** Points that are still to come never do. */
  end(): void {
    for (const { end } of this.workers) end();
  }

  private async take(): Promise<WorkerHandle> {
    if (this.free.length > 0) return this.free.pop()!;
    if (this.workers.length === this.most) return new Promise((resolve) => this.waiting.push(resolve));
    this.workers.push(startWorker({ onCancel: this.onCancel }));
    return this.workers.at(-1)!;
  }
}
