// The child process that compiles. It takes a folder on each line of its input, and ends each build with an empty line.
import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { BuildOptions } from './build.js';

const TIME_LIMIT_MS = 10 * 60_000;
/** A compiler that has run once builds in a fraction of the time, but holds about 400 MB. */
const KEPT_MS = 60_000;

/** From a checkout's source it needs the TypeScript loader. */
function nodeArguments(): string[] {
  const worker = fileURLToPath(new URL('./build-worker.js', import.meta.url));
  if (existsSync(worker)) return [worker];
  const loader = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;
  return ['--import', loader, worker.replace(/js$/, 'ts')];
}

const spawnOptions = (): { env: NodeJS.ProcessEnv; windowsHide: true } => ({
  // Loading the compiler touches 150 MB of fresh memory, which on Linux takes far less time in large pages.
  env: { GLIBC_TUNABLES: 'glibc.malloc.hugetlb=1', ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  windowsHide: true,
});

/** Blocks, and gives what the child printed as errors. On a terminal, it shows its own progress. */
export function compileSync(folder: string): string {
  const { stderr } = spawnSync(process.execPath, nodeArguments(), {
    ...spawnOptions(),
    input: `${folder}\n`,
    timeout: TIME_LIMIT_MS,
    stdio: ['pipe', process.stderr.isTTY ? 2 : 'ignore', 'pipe'],
  });
  return String(stderr ?? '');
}

/** A child finds its tools and its cache by these. */
const surroundings = (): string => JSON.stringify([process.cwd(), process.env]);

class Child {
  readonly surroundings = surroundings();
  hasEnded = false;
  private readonly process: ChildProcessWithoutNullStreams;
  private complaints = '';
  private timer: NodeJS.Timeout | undefined;
  private job: { onProgress?(step: string): void; finish(): void } | undefined;

  constructor() {
    this.process = spawn(process.execPath, nodeArguments(), spawnOptions());
    const { stdin, stdout, stderr } = this.process;
    createInterface({ input: stdout }).on('line', (step) =>
      step ? this.job?.onProgress?.(step) : this.job?.finish(),
    );
    stderr.on('data', (text) => (this.complaints += text));
    // A child that has gone is met below.
    stdin.on('error', () => {});
    this.process.on('error', (error) => (this.complaints += error.message));
    this.process.on('close', () => {
      this.hasEnded = true;
      this.job?.finish();
    });
  }

  readonly end = (): void => {
    this.hasEnded = true;
    this.process.kill();
  };

  async compile(folder: string, { onProgress, signal }: BuildOptions): Promise<string> {
    this.complaints = '';
    this.hold('ref', TIME_LIMIT_MS);
    signal?.addEventListener('abort', this.end);
    this.process.stdin.write(`${folder}\n`);
    await new Promise<void>((finish) => (this.job = { onProgress, finish }));
    this.job = undefined;
    signal?.removeEventListener('abort', this.end);
    this.hold('unref', KEPT_MS);
    return this.complaints;
  }

  /** An idle child does not keep this process alive, and ends with it, as its input closes. */
  private hold(how: 'ref' | 'unref', limitMs: number): void {
    const { stdin, stdout, stderr } = this.process;
    for (const handle of [this.process, ...([stdin, stdout, stderr] as Socket[])]) handle[how]();
    clearTimeout(this.timer);
    this.timer = setTimeout(this.end, limitMs).unref();
  }
}

let idle: Child | undefined;

/** The same without blocking, by the last build's child if that is still there. An abort ends the child. */
export async function compileAsync(folder: string, options: BuildOptions): Promise<string> {
  if (idle?.surroundings !== surroundings()) idle?.end();
  const child = idle && !idle.hasEnded ? idle : new Child();
  idle = undefined;
  const complaints = await child.compile(folder, options);
  keep(child);
  return complaints;
}

function keep(child: Child): void {
  if (child.hasEnded) return;
  idle?.end();
  idle = child;
}
