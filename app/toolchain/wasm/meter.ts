// Rewrites optimised LLVM IR so that it counts its cycles, stops when the world has to catch up, reports its shared
// accesses, and names the line of a fault.
import { SITES_PER_UNIT, type Site } from '../../../sim/processors/sketch/program.js';
import { CycleTable, type Architecture32 } from './cycles.js';
import { DebugInfo } from './debug-info.js';
import { GLOBAL, withoutMetadata } from './instruction.js';
import { meterFunction } from './meter-function.js';
import { HOOKS, type UnitContext } from './metered-writer.js';

export interface MeteredUnit {
  readonly ir: string;
  readonly sites: readonly Site[];
}

/** Hardware's sections mean nothing here, and no function may pass for one without effects any more. */
const plain = (line: string): string =>
  withoutMetadata(line).replace(/,? section "(?!llvm\.|\.bss\.spintwin)[^"]*"(?=[^"]*$)/, '');

export function meter(
  ir: string,
  unit: number,
  architecture: Architecture32,
  isOwn: (file: string) => boolean,
): MeteredUnit {
  const lines = ir.split('\n');
  const sites: Site[] = [];
  const numbers = new Map<string, number>();
  let loops = 0;
  const context: UnitContext = {
    table: new CycleTable(architecture),
    debug: new DebugInfo(
      lines.filter((line) => line.startsWith('!')),
      isOwn,
    ),
    globals: new Map(
      lines.filter((line) => line.startsWith('@')).map((line) => [GLOBAL.exec(line)![0], line]),
    ),
    functions: new Set(
      lines.filter((line) => line.startsWith('define ')).map((line) => GLOBAL.exec(line)![0]),
    ),
    byteStructures: new Set(lines.flatMap((line) => /^(%.+) = type \{ (?:i8, )+i8 \}/.exec(line)?.[1] ?? [])),
    numberLoop: () => unit * SITES_PER_UNIT + ++loops,
    number(site) {
      const key = JSON.stringify(site);
      if (!numbers.has(key) && sites.length < SITES_PER_UNIT)
        numbers.set(key, unit * SITES_PER_UNIT + sites.push(site) - 1);
      return numbers.get(key) ?? 0;
    },
  };

  const output: string[] = [];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    if (line.startsWith('define ')) {
      const end = lines.indexOf('}', at);
      output.push(plain(line), meterFunction(line, lines.slice(at + 1, end), context), '}');
      at = end;
    } else if (line.startsWith('declare '))
      output.push(line.replace(/^declare (![\w.]+ !\d+ )*/, 'declare '));
    else if (line.startsWith('attributes ')) output.push(line.replace(/ memory\([^)]*\)/, ''));
    else if (!/^(!|module asm)/.test(line)) output.push(plain(line));
  }
  for (const [name, signature] of Object.entries(HOOKS))
    output.push(`declare ${signature} "wasm-import-module"="host" "wasm-import-name"="${name}"`);
  if (!ir.includes('declare ptr @llvm.stacksave')) output.push('declare ptr @llvm.stacksave.p0()');
  return { ir: output.join('\n'), sites };
}
