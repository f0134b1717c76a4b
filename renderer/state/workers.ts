// Workers, and the files that a scenario names, which they ask the page for.
import { signal } from '@preact/signals';
import { connect, type Caller } from '../engine/calls.js';
import { CANCELLED, errorOf } from '../engine/problem.js';
import type { NamedFile, PageCalls } from '../engine/protocol.js';
import type { WorkerCalls } from '../workers/service.js';
import { host, isServerLost } from './host.js';
import { baseName, fail } from './notices.js';
import { hostWork, type Work } from './work.js';

export interface WorkerHandle {
  readonly call: Caller<WorkerCalls>;
  cancelBuilds(): void;
  /** Calls that are under way never return. */
  end(): void;
}

/** By path, as last read. */
export const namedFiles = signal<ReadonlyMap<string, Uint8Array>>(new Map());

const running = new Set<WorkerHandle>();

export function keepNamed(files: readonly NamedFile[]): void {
  namedFiles.value = new Map([
    ...namedFiles.peek(),
    ...files.map(({ path, bytes }) => [path, bytes] as const),
  ]);
}

interface WorkerOptions {
  /** Told of a sketch's files after each build, good or bad. */
  onSources?(files: readonly NamedFile[]): void;
  /** The user has cancelled one of its builds. */
  onCancel?(): void;
  /** For a worker that searches. */
  point?: PageCalls['point'];
}

export function startWorker({ onSources, onCancel, point }: WorkerOptions = {}): WorkerHandle {
  const builds = new Set<Work>();
  const pageCalls: PageCalls = {
    async readNamed(reference, from) {
      const file = await host.readNamed(reference, from);
      if (!file.isFolder) keepNamed([file, ...(file.sources ?? [])]);
      return file;
    },
    readFolder: host.readFolder,
    async build(request) {
      const work = hostWork(`Building ${baseName(request.sketch)}`, (id) => host.build(id, request));
      builds.add(work);
      const { sources, build, problem } = await work.done.finally(() => builds.delete(work));
      onSources?.(sources);
      if (problem?.problem === CANCELLED && running.has(handle)) onCancel?.();
      if (problem) throw errorOf(problem);
      return build!;
    },
    point: point!,
  };
  const worker = new Worker('run.worker.js', { type: 'module' });
  worker.addEventListener(
    'error',
    ({ message }) => isServerLost.peek() || fail(message ?? 'its worker did not start'),
  );
  const handle: WorkerHandle = {
    call: connect(worker, pageCalls),
    cancelBuilds: () => builds.forEach(({ cancel }) => cancel()),
    end() {
      running.delete(handle);
      handle.cancelBuilds();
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
