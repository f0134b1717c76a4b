// One source file to one metered object, kept in the cache by all that the compiler read for it.
import { posix } from 'node:path';
import type { Site } from '../../../sim/processors/sketch/program.js';
import { keyOf, readCached, writeCached } from '../cache.js';
import type { Architecture32 } from './cycles.js';
import { compilerVersion } from './identity.js';
import { runLlvm, words } from './llvm.js';
import { meter } from './meter.js';
import type { ToolResult, Volume } from './wasi.js';

export interface Unit {
  readonly name: string;
  /** Tells its sites from other units'. */
  readonly number: number;
  /** The builder's code has names for its variables. Hardware states its own time, and nothing cuts into it. */
  readonly kind: 'own' | 'library' | 'hardware';
  readonly flags: readonly string[];
  readonly standard: string;
  /** Files that it alone sees, by name, in place of the build's. */
  readonly overlay?: Readonly<Record<string, string>>;
}

export interface CompiledUnit {
  readonly object: Uint8Array;
  readonly sites: readonly Site[];
  /** What the compiler printed. */
  readonly warnings: string;
}

/** A file's hash, or whether there was none, for each path that was asked for. */
type Reads = Record<string, string>;

export class ToolFailure extends Error {}

const TARGET = words('clang -cc1 -triple wasm32-unknown-wasip1 -disable-free -mrelocation-model static');
/** As the chips' compilers have it. A loop without end, a null pointer and a missing return must stay as written. */
const DIALECT = words(`
  -Os -fgnuc-version=4.2.1 -fvisibility=hidden -fno-signed-char -fwrapv -ffp-contract=off -D_GNU_SOURCE
  -fno-finite-loops -fno-delete-null-pointer-checks -fno-strict-return -fno-caret-diagnostics -ferror-limit 10
  -internal-isystem /usr/include/wasm32-wasip1/c++/v1 -internal-isystem /usr/include/c++/v1
  -internal-isystem /usr/include -internal-isystem /usr/include/wasm32-wasip1
`);
const CPP_DIALECT = words(
  '-mconstructor-aliases -fno-threadsafe-statics -fcxx-exceptions -fexceptions -fignore-exceptions',
);
/** Sharing the meter's constants through a long function would take time with the square of its length. */
const CODE_GENERATION = words(
  '-O1 -disable-llvm-passes -mllvm -disable-machine-cse -mllvm -disable-machine-licm',
);

/** Parsing these takes seconds, so it is done once. */
const PRECOMPILED =
  'algorithm array atomic cmath cstdint cstdio cstdlib cstring functional map memory new optional string utility vector';
const PCH_SOURCE = 'scratch/standard.h';
const PCH_TEXT = Buffer.from(PRECOMPILED.replace(/(\w+) ?/g, '#include <$1>\n'));
const [PCH, SCRATCH_IR, SCRATCH_OBJECT] = ['/scratch/standard.pch', '/scratch/unit.ll', '/scratch/unit.o'];

/** `files` by their names without the first slash. */
export function volumeOf(
  files: (name: string) => Uint8Array | undefined,
  folders: ReadonlySet<string>,
): Volume {
  return { read: (path) => files(path.slice(1)), isFolder: (path) => folders.has(path.slice(1)) };
}

const volumeOfIr = (ir: string): Volume =>
  volumeOf(
    (path) => (`/${path}` === SCRATCH_IR ? Buffer.from(ir, 'latin1') : undefined),
    new Set(['scratch']),
  );

export function succeeded(result: ToolResult): ToolResult {
  if (result.status !== 0)
    throw new ToolFailure(result.text || 'error: The compiler ran out of memory or stack');
  return result;
}

/** The optimiser alone, for a rehearsal. */
export function optimize(ir: string): void {
  runLlvm([...TARGET, '-Os', '-emit-llvm', '-o', SCRATCH_OBJECT, SCRATCH_IR], volumeOfIr(ir));
}

/** A unit's IR to its object. */
export function assemble(name: string, ir: string): Uint8Array {
  const { status, text, written } = runLlvm(
    [...TARGET, ...CODE_GENERATION, '-emit-obj', '-o', SCRATCH_OBJECT, SCRATCH_IR],
    volumeOfIr(ir),
  );
  if (status !== 0)
    throw new ToolFailure(
      `error: ${name} has something that cannot be turned into WebAssembly: ${text
        .replace(/error: /g, '')
        .split('\n', 2)
        .join(' ')}`,
    );
  return written.get(SCRATCH_OBJECT)!;
}

export class ObjectCompiler {
  private readonly folders = new Set(['scratch']);
  private readonly hashes = new Map<string, string>();
  private readonly headers = new Map<string, Uint8Array>();

  /** `identity` changes whenever the meter does. */
  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    private readonly target: {
      readonly identity: string;
      readonly architecture: Architecture32;
      isOwn(file: string): boolean;
    },
    private readonly onWork: (what: string) => void,
  ) {
    for (const name of texts.keys())
      for (let folder = posix.dirname(name); folder !== '.'; folder = posix.dirname(folder))
        this.folders.add(folder);
  }

  compile(unit: Unit, label: string): CompiledUnit {
    const meterKey =
      unit.kind === 'hardware' ? compilerVersion() : this.target.identity + this.target.architecture;
    const key = keyOf(
      'object',
      meterKey,
      JSON.stringify([DIALECT, CPP_DIALECT, CODE_GENERATION, unit]),
      this.hashOf(unit.name),
    );
    const cached = readCached<CompiledUnit & { reads: Reads }>(key);
    if (cached && Object.entries(cached.reads).every(([name, hash]) => this.hashOf(name) === hash))
      return cached;
    const isC = unit.standard.includes('++') === false;
    const precompiled = isC ? undefined : this.precompiled(unit.standard);
    this.onWork(label);
    const reads: Reads = {};
    const read = (name: string): Uint8Array | undefined => {
      if (`/${name}` === PCH) return precompiled;
      if (name === PCH_SOURCE) return PCH_TEXT;
      reads[name] = this.hashOf(name);
      const text = unit.overlay?.[name] ?? this.texts.get(name);
      return text === undefined ? undefined : Buffer.from(text);
    };
    const isFolder = (path: string): boolean =>
      (reads[path.slice(1)] = this.hashOf(path.slice(1))) === 'folder';
    const language = isC
      ? ['-x', 'c']
      : [...CPP_DIALECT, '-include-pch', PCH, '-fno-validate-pch', '-x', 'c++'];
    const output =
      unit.kind === 'hardware'
        ? ['-emit-obj', '-o', SCRATCH_OBJECT]
        : [
            `-debug-info-kind=${unit.kind === 'own' ? 'standalone' : 'line-tables-only'}`,
            '-emit-llvm',
            '-o',
            SCRATCH_IR,
          ];
    const args = [
      ...TARGET,
      ...DIALECT,
      `-std=${unit.standard}`,
      ...unit.flags,
      ...output,
      ...language,
      unit.name,
    ];
    const { written, text } = succeeded(runLlvm(args, { read: (path) => read(path.slice(1)), isFolder }));
    const compiled =
      unit.kind === 'hardware'
        ? { object: written.get(SCRATCH_OBJECT)!, sites: [] }
        : this.metered(Buffer.from(written.get(SCRATCH_IR)!).toString('latin1'), unit);
    const result = { ...compiled, object: Uint8Array.from(compiled.object), warnings: text };
    writeCached(key, { ...result, reads });
    return result;
  }

  private metered(plain: string, { number, name }: Unit): Omit<CompiledUnit, 'warnings'> {
    const { ir, sites } = meter(plain, number, this.target.architecture, this.target.isOwn);
    return { object: assemble(name, ir), sites };
  }

  private hashOf(name: string): string {
    if (!this.texts.has(name)) return this.folders.has(name) ? 'folder' : 'none';
    if (!this.hashes.has(name)) this.hashes.set(name, keyOf(this.texts.get(name)!));
    return this.hashes.get(name)!;
  }

  private precompiled(standard: string): Uint8Array {
    const args = [
      ...TARGET,
      ...DIALECT,
      ...CPP_DIALECT,
      `-std=${standard}`,
      '-emit-pch',
      '-fpch-instantiate-templates',
    ];
    const key = keyOf('headers', compilerVersion(), PRECOMPILED, ...args);
    let bytes = this.headers.get(standard) ?? readCached<Uint8Array>(key);
    if (!bytes) {
      this.onWork("the C++ library's headers, once");
      const volume = volumeOf((name) => (name === PCH_SOURCE ? PCH_TEXT : undefined), this.folders);
      bytes = succeeded(
        runLlvm([...args, '-o', PCH, '-x', 'c++-header', `/${PCH_SOURCE}`], volume),
      ).written.get(PCH)!;
      writeCached(key, (bytes = Uint8Array.from(bytes)));
    }
    this.headers.set(standard, bytes);
    return bytes;
  }
}
