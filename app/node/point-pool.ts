import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import type { SweepPoint } from '../../sim/analysis/sweep/point.js';
import type { Overrides } from '../../sim/scenario/overrides.js';
import type { PointJob } from './point-worker.js';

/** Runs points of one scenario on worker threads. A point's result depends on nothing but its values. */
export class PointPool {
  private readonly pool: Piscina<Overrides, SweepPoint>;

  constructor(
    job: PointJob,
    readonly workers: number = availableParallelism(),
  ) {
    const filename = new URL('./point-worker.js', import.meta.url).href;
    // A second point waits at each worker, so that none idles while the main thread hands out the next.
    this.pool = new Piscina({
      filename,
      workerData: job,
      minThreads: workers,
      maxThreads: workers,
      concurrentTasksPerWorker: 2,
      recordTiming: false,
    });
  }

  /** Calls `done` for each point as it finishes, in any order. */
  async run(grid: readonly Overrides[], done: (point: SweepPoint, index: number) => void): Promise<void> {
    let next = 0;
    const feed = async (): Promise<void> => {
      for (let index = next++; index < grid.length; index = next++)
        done(await this.pool.run(grid[index]), index);
    };
    await Promise.all(Array.from({ length: 2 * this.workers }, feed));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
