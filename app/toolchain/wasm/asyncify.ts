// Makes a linked module suspendable.
import type Binaryen from 'binaryen';
import { SUSPENDING_CALLS } from '../../../sim/processors/sketch/program.js';
import { loadBinaryen } from './binaryen.js';

const binaryen = await loadBinaryen();

export interface SuspendableModule {
  readonly bytes: Uint8Array;
  /** By function pointer. */
  readonly functions: readonly string[];
}

/**
 * These call through pointers, so Asyncify would take them to suspend, and spend most of its time on them. They only
 * ever reach the C library's own streams, or the tables of types.
 */
const STREAMS =
  /^(printf_core|vfw?(printf|scanf)|fwrite|fflush|__(fwritex|overflow|uflow|toread|shgetc|stdio_exit))$/;
const TYPE_CHECKS = ['__dynamic_cast', '__cxxabiv1::*'];

function neverSuspending(module: Binaryen.Module): string[] {
  const names = Array.from(
    { length: module.getNumFunctions() },
    (_, index) => binaryen.getFunctionInfo(module.getFunctionByIndex(index)).name,
  );
  const hasOwnStreams = names.includes('fopencookie');
  return [
    ...names.filter((name) => !hasOwnStreams && STREAMS.test(name)),
    ...TYPE_CHECKS.filter((pattern) => names.some((name) => name.startsWith(pattern.replace('*', '')))),
  ];
}

/** `Hall::isr(void*)` is `Hall::isr`. A lambda has no name. */
function plainName(name: string): string {
  const bare = name.replace(/\\([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
  if (/\$_\d|lambda|__invoke|operator\(\)/.test(bare)) return '';
  return bare
    .replaceAll('(anonymous namespace)::', '')
    .replace(/[(<].*|\.\d+$/, '')
    .replace(/^.* /, '');
}

export function asyncify(linked: Uint8Array): SuspendableModule {
  const module = binaryen.readBinary(linked);
  const {
    MutableGlobals,
    NontrappingFPToInt,
    BulkMemory,
    BulkMemoryOpt,
    SignExt,
    ReferenceTypes,
    Multivalue,
  } = binaryen.Features;
  module.setFeatures(
    MutableGlobals | NontrappingFPToInt | BulkMemory | BulkMemoryOpt | SignExt | ReferenceTypes | Multivalue,
  );
  const { data } = binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(0));
  const { i32, none } = binaryen;
  module.addFunction('get_stack', none, i32, [], module.global.get('__stack_pointer', i32));
  module.addFunction(
    'set_stack',
    i32,
    none,
    [],
    module.global.set('__stack_pointer', module.local.get(0, i32)),
  );
  for (const name of ['get_stack', 'set_stack']) module.addFunctionExport(name, name);
  // Optimising would be most of a large sketch's build, and V8 does it again. Only the locals must be few: V8's
  // time to compile and its frames grow with them.
  binaryen.setOptimizeLevel(0);
  binaryen.setShrinkLevel(0);
  binaryen.setPassArgument('asyncify-imports', SUSPENDING_CALLS.map((name) => `host.${name}`).join(','));
  binaryen.setPassArgument('asyncify-removelist', neverSuspending(module).join(',') || null);
  module.runPasses(['asyncify', 'coalesce-locals', 'reorder-locals']);
  const bytes = module.emitBinary();
  module.dispose();
  return { bytes, functions: ['', ...data.map(plainName)] };
}
