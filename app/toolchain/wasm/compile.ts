// A project to a program: each unit compiled or found in the cache, and all linked with the core.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../sim/core/errors.js';
import type { Program } from '../../../sim/formats/files.js';
import type { SketchChip } from '../../../sim/parts/chips-32.js';
import type { SketchInfo } from '../../../sim/processors/sketch/program.js';
import { keyOf } from '../cache.js';
import type { Project } from '../project/types.js';
import type { SuspendableModule } from './asyncify.js';
import { withClashesRenamed } from './clashes.js';
import { explainFailure } from './complaints.js';
import { meterIdentity } from './identity.js';
import { link } from './link.js';
import { loadLlvm } from './llvm.js';
import { ObjectCompiler, ToolFailure, type CompiledUnit, type Unit } from './objects.js';
import { ownFiles } from './own-files.js';
import { architectureOf } from './platforms.js';
import { secretsHeaders } from './secrets.js';
import { withUnknownNames } from './unknown-names.js';
import { ASSEMBLY, planUnits } from './units.js';

/** Each unit with what it gave. It loads the compiler, which holds about 200 MB. */
function compileUnits(project: Project, progress: (step: string) => void): [Unit, CompiledUnit][] {
  const assembly = project.units.find((name) => ASSEMBLY.test(name) && name.startsWith('sketch/'));
  if (assembly)
    throw new InputError(
      'This is assembly for the real chip.',
      'Leave it out of the build, and write its functions in C.',
      { file: project.origins[assembly] },
    );
  const own = ownFiles(project);
  const texts = new Map([...own.texts, ...Object.entries(project.files)]);
  for (const [header, text] of secretsHeaders(project)) texts.set(`core/made/${header}`, text);
  const units = planUnits(project, own, texts);
  const target = {
    identity: meterIdentity(),
    architecture: architectureOf(project.chip as SketchChip),
    isOwn: (file: string) => Object.hasOwn(project.origins, file),
  };
  let count = '';
  const compiler = new ObjectCompiler(texts, target, (what) => progress(`Compiling ${what}${count}`));
  return units.map((unit, index) => {
    count = ` (${index + 1} of ${units.length})`;
    const label = unit.name.startsWith('core/')
      ? `the core for the ${project.chip}`
      : posix.basename(unit.name).replace(/\.ino\.cpp$/, '.ino');
    return [unit, withUnknownNames(unit, texts, (tried) => compiler.compile(tried, label))];
  });
}

/** Gets the last steps ready on another core. Run from source there is no worker, and each loads when it is needed. */
function prepareAsyncify(): (linked: Uint8Array) => Promise<SuspendableModule> {
  const url = new URL('./finishing-worker.js', import.meta.url);
  if (!existsSync(url)) return async (linked) => (await import('./asyncify.js')).asyncify(linked);
  const worker = new Worker(url);
  // Its failure counts only once a build asks for it.
  const failure = once(worker, 'error').then(([error]) => Promise.reject(error));
  failure.catch(() => {});
  worker.unref();
  worker.postMessage(loadLlvm());
  return async (linked) => {
    const answer = once(worker, 'message');
    worker.ref();
    worker.postMessage(linked);
    try {
      return (await Promise.race([answer, failure]))[0];
    } finally {
      worker.unref();
    }
  };
}

let asyncify: ReturnType<typeof prepareAsyncify> | undefined;

export async function compileToWasm(
  project: Project,
  progress: (step: string) => void,
): Promise<Program<'wasm'>> {
  // The compiler is 75 MB, and runs for seconds. Checking and optimising all of it would take longer than the build.
  setFlagsFromString('--wasm-lazy-validation');
  setFlagsFromString('--liftoff-only');
  setFlagsFromString('--no-wasm-native-module-cache-enabled');
  asyncify ??= prepareAsyncify();
  try {
    const units = withClashesRenamed(project, (renamed) => compileUnits(renamed, progress));
    progress('Linking');
    const { bytes: linked, ...sizes } = link(new Map(units.map(([{ name }, { object }]) => [name, object])));
    const { bytes, functions } = await asyncify(linked);
    const sites = Object.fromEntries(units.map(([{ number }, compiled]) => [number, compiled.sites]));
    const info: SketchInfo = { ...sizes, functions, hash: keyOf(bytes), board: project.board, sites };
    return { kind: 'wasm', bytes, info };
  } catch (error) {
    throw error instanceof ToolFailure ? explainFailure(project, error.message) : error;
  }
}
