// Objects to one module.
import { MEMORY } from '../../../sim/processors/sketch/program.js';
import { runLlvm, words } from './llvm.js';
import { succeeded, ToolFailure, volumeOf } from './objects.js';

export interface LinkedModule {
  readonly bytes: Uint8Array;
  readonly ramBytes: number;
  readonly flashBytes: number;
}

const [OUTPUT, MAP] = ['/scratch/sketch.wasm', '/scratch/sketch.map'];
const LIBRARIES = words(
  '-L/usr/lib/wasm32-wasip1 -L/usr/lib/wasm32-unknown-wasip1 -lc++ -lc++abi -lc -lclang_rt.builtins',
);
const WRAPPED = ['malloc', 'calloc', 'realloc', 'free', 'aligned_alloc', 'posix_memalign'];
/** The heap must fit between the variables and the stacks. */
const MOST_DATA_BYTES = MEMORY.stacks / 2;

/** The builder's variables and constants. The core's own are far from the real core's sizes. */
function dataBytes(map: string): { ramBytes: number; flashBytes: number; allBytes: number } {
  const sums = { ramBytes: 0, flashBytes: 0, allBytes: 0 };
  for (const [, size, file, section, isExternal] of map.matchAll(
    /^\s*[\da-f]+\s+[\da-f]+\s+([\da-f]+)\s+(.+):\(\.(data|bss|rodata)(\.spintwin_external)?/gm,
  )) {
    const bytes = parseInt(size, 16);
    sums.allBytes += bytes;
    if (isExternal || !/^(sketch|libraries)\//.test(file)) continue;
    if (section !== 'rodata') sums.ramBytes += bytes;
    if (section !== 'bss') sums.flashBytes += bytes;
  }
  return sums;
}

/** `objects` are by their sources' names, in the order that their constructors run. */
export function link(objects: ReadonlyMap<string, Uint8Array>): LinkedModule {
  const args = words(`
    wasm-ld --no-entry --export-table --error-limit=6 -Map=${MAP} -o ${OUTPUT}
    --strip-debug --keep-section=name --keep-section=target_features
    --global-base=${MEMORY.first} --initial-memory=${MEMORY.size} --no-growable-memory --no-stack-first -z stack-size=16
  `).concat(
    WRAPPED.map((name) => `--wrap=${name}`),
    ...objects.keys(),
    LIBRARIES,
  );
  const { written, text } = succeeded(
    runLlvm(
      args,
      volumeOf((name) => objects.get(name), new Set(['scratch'])),
    ),
  );
  // On a chip such a call would go wrong quietly. Here it would trap.
  if (/signature mismatch/.test(text)) throw new ToolFailure(text.replace('warning:', 'error:'));
  const { allBytes, ...sizes } = dataBytes(Buffer.from(written.get(MAP)!).toString());
  if (allBytes > MOST_DATA_BYTES)
    throw new ToolFailure(
      `error: Its variables and tables take ${allBytes} bytes, more than any of these chips has`,
    );

  return { bytes: written.get(OUTPUT)!, ...sizes };
}
