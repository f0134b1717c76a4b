import { isMap, isScalar, isSeq, LineCounter, parseDocument, type Scalar, type YAMLError } from 'yaml';
import { InputError, type Place } from '../errors.js';
import type { SourcePiece } from './scenario.js';
import { isMapping } from './schema/fields.js';

const MAX_TEXT_LENGTH = 8 * 1024 * 1024;
const MAX_DEPTH = 32;
const MAX_ALIASES = 1000;

/** A scenario's raw values, with where each stands. Both maps are keyed by dotted path. */
export interface ScenarioDocument {
  readonly file: string;
  readonly data: Record<string, unknown>;
  readonly places: Record<string, Place>;
  /** Where the firmware's texts start. */
  readonly texts: Record<string, Omit<SourcePiece, 'text'>>;
}

const FIXES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'Indent with spaces.',
  DUPLICATE_KEY: 'Remove or rename one of the two.',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a text that holds ": " in quotes.',
  MULTIPLE_DOCS: 'Keep one scenario to a file.',
  RESOURCE_EXHAUSTION: `Nest at most ${MAX_DEPTH} levels.`,
};

/** Reads YAML or JSON. */
export function parseScenarioText(text: string, file: string): ScenarioDocument {
  if (text.length > MAX_TEXT_LENGTH) {
    throw new InputError('The file is too large for a scenario, which holds at most 8 MB.', 'Check that it is the right file.', { file });
  }
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): Required<Place> => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  const yaml = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const [error] = yaml.errors;
  if (error) {
    const fix = FIXES[error.code] ?? 'Check the indentation, brackets and quotes there.';
    throw new InputError(`This is not valid YAML: ${error.message.replace(/(; please use .*|\.)$/, '')}.`, fix, placeAt(error.pos[0]));
  }

  const places: ScenarioDocument['places'] = {};
  const texts: ScenarioDocument['texts'] = {};

  function textStart(node: Scalar<string>): Omit<SourcePiece, 'text'> {
    const { line, column } = placeAt(node.range![0]);
    if (node.type === 'BLOCK_LITERAL') {
      const firstCode = (lines: string): string => /^.*\S/m.exec(lines)?.[0] ?? '';
      const written = text.slice(text.indexOf('\n', node.range![0]) + 1, node.range![1]);
      return { file, firstLine: line + 1, indent: firstCode(written).length - firstCode(node.value).length };
    }
    // Escaped or folded lines do not match the file's, so they are counted on their own.
    if (node.value.trimEnd().includes('\n')) return { file: `${file} (firmware)`, firstLine: 1, indent: 0 };
    return { file, firstLine: line, indent: node.type === 'PLAIN' ? column - 1 : column };
  }

  function visit(node: unknown, path: string[]): void {
    if (path.length > MAX_DEPTH) {
      throw new InputError('The values are nested too deeply.', `Nest at most ${MAX_DEPTH} levels.`, places[path.join('.')]);
    }
    const enter = (key: string, at: unknown, value: unknown): void => {
      const place = placeAt((at as Scalar | null)?.range?.[0] ?? 0);
      if (key === '__proto__') throw new InputError('"__proto__" cannot be a key.', 'Choose another name.', place);
      places[[...path, key].join('.')] = place;
      visit(value, [...path, key]);
    };
    if (isMap(node)) for (const { key, value } of node.items) enter(String(key), key, value);
    else if (isSeq(node)) node.items.forEach((item, index) => enter(String(index), item, item));
    else if (isScalar(node) && typeof node.value === 'string' && path[0] === 'firmware') {
      texts[path.join('.')] = textStart(node as Scalar<string>);
    }
  }
  visit(yaml.contents, []);

  let data: unknown;
  try {
    data = yaml.toJS({ maxAliasCount: MAX_ALIASES });
    // An alias inside its own anchor makes a cycle, which this refuses.
    JSON.stringify(data);
  } catch (cause) {
    const reason = cause instanceof TypeError ? 'one lies inside its own anchor' : (cause as Error).message;
    const fix = `Define each anchor before its use, and use at most ${MAX_ALIASES} aliases.`;
    throw new InputError(`The aliases cannot be expanded: ${reason}.`, fix, { file, line: 1 });
  }
  if (!isMapping(data)) {
    const problem = data === null ? 'The scenario is empty.' : 'A scenario is a list of "key: value" lines, and this is not.';
    throw new InputError(problem, 'Start with "duration: 1 s", or make one with "spintwin init".', { file, line: 1 });
  }
  return { file, data, places, texts };
}
