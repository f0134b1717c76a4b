// Workers, and the files that a scenario names, which they ask the page for.
import { signal } from '@preact/signals';
import { connect, type Caller } from '../engine/calls.js';
import type { NamedFile, PageCalls } from '../engine/protocol.js';
import type { WorkerCalls } from '../workers/service.js';
import { host } from './host.js';
import { fail } from './notices.js';

export interface WorkerHandle {
  readonly call: Caller<WorkerCalls>;
  /** Calls that are under way never return. */
  end(): void;
}

/** By path, as last read. */
export const namedFiles = signal<ReadonlyMap<string, Uint8Array>>(new Map());

const running = new Set<WorkerHandle>();

const pageCalls: PageCalls = {
  async readNamed(reference, from): Promise<NamedFile> {
    const file = await host.readNamed(reference, from);
    namedFiles.value = new Map(namedFiles.value).set(file.path, file.bytes);
    return file;
  },
};

export function startWorker(): WorkerHandle {
  const worker = new Worker('run.worker.js', { type: 'module' });
  worker.addEventListener('error', ({ message }) => fail(message ?? 'its worker did not start'));
  const handle: WorkerHandle = {
    call: connect(worker, pageCalls),
    end() {
      running.delete(handle);
      worker.terminate();
    },
  };
  running.add(handle);
  return handle;
}

let side: WorkerHandle | undefined;

/** For work that must not hold up the picture. */
export const sideWorker = (): WorkerHandle => (side ??= startWorker());

/** Has each worker read its files anew. */
export function forgetFiles(): void {
  for (const { call } of running) void call('forgetFiles');
}
