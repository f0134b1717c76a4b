// The lines that a finding speaks of.
import type { Finding } from '../../../sim/analysis/report-types.js';
import type { Outline } from '../../engine/protocol.js';

export interface LineNote {
  readonly file: string;
  readonly line: number;
  /** The index of the race's step that happens on it. */
  readonly step?: number;
}

/** The keys that a finding without a task, a bus or a sensor is about. */
const KEYS: Partial<Record<Finding['kind'], string>> = {
  memory: 'display',
  power: 'power',
  flicker: 'rotor',
};

/** The lines of a firmware function, up to the first closing brace at its own indentation. */
function functionLines({ firmware }: Outline['scenario'], name: string): LineNote[] {
  if (firmware?.kind !== 'source') return [];
  return firmware.pieces.flatMap(({ file, firstLine, text }) => {
    const lines = text.split('\n');
    const first = lines.findIndex(
      (line) => /^\s*(?:static\s+)?void\s+(\w+)\s*\([^;]*(\{.*)?$/.exec(line)?.[1] === name,
    );
    if (first < 0) return [];
    const closing = `${/^\s*/.exec(lines[first])![0]}}`;
    const last = lines[first].includes('}')
      ? first
      : Math.max(
          first,
          lines.findIndex((line, index) => index > first && line.startsWith(closing)),
        );
    return lines.slice(first, last + 1).map((_, index) => ({ file, line: firstLine + first + index }));
  });
}

export function notesOf(
  { kind, steps = [], task, bus, sensor }: Finding,
  scenario: Outline['scenario'],
): LineNote[] {
  const told = [...steps.entries()].flatMap(([step, { file, line }]) =>
    file === undefined || line === undefined ? [] : { file, line, step },
  );
  if (told.length > 0) return told;
  const body = task === undefined ? [] : functionLines(scenario, task);
  if (body.length > 0) return body;
  const { file, line } =
    scenario.places[
      (task && `tasks.${task}`) ??
        (bus && `buses.${bus}`) ??
        (sensor && `sensors.${sensor}`) ??
        KEYS[kind] ??
        ''
    ] ?? {};
  return file === undefined || line === undefined ? [] : [{ file, line }];
}
