import { InputError, type Place } from '../../sim/core/errors.js';
import type { Project } from './project/types.js';

const MAX_FURTHER_ERRORS = 4;
const ERROR =
  /^(.+?):(\d+):(?:(\d+):)? (?:(?:fatal )?error: |Error: |(?=undefined reference|multiple definition))(.*)$/;
const MISSING_HEADER = /^'(.+)' file not found|^(.+): No such file or directory/;
/** Where the compiler says that an error in a header or a template came from. */
const LEAD_IN = /^(?:.*\bfrom )?(sketch\/.+?):(\d+)[:,]/;

const sentence = (text: string): string => `${text.trim().replace(/[.!]$/, '')}.`;

/** The complaints of gcc, clang or their linkers as one error, at the builder's own file and line. */
export function compileError({ origins, chip }: Project, output: string): InputError {
  const placeOf = (name: string, line: string, column?: string): Place => {
    const path = name.replaceAll('\\', '/');
    const known = Object.keys(origins).find((key) => path === key || path.endsWith(`/${key}`));
    return {
      file: known ? origins[known] : name,
      line: Number(line),
      column: column ? Number(column) : undefined,
    };
  };
  const lines = output.split(/\r?\n/);
  const errors = lines.flatMap((text, index) => {
    const [, name, line, column, message] = ERROR.exec(text) ?? [];
    return name ? [{ place: placeOf(name, line, column), message, index }] : [];
  });
  if (errors.length === 0) {
    const telling = lines.filter((line) =>
      /error|undefined|multiple definition|overflow|not within/i.test(line),
    );
    const said = (telling.length > 0 ? telling : lines).slice(0, 1 + MAX_FURTHER_ERRORS).join('\n');
    return new InputError(`It does not build for the ${chip}: ${sentence(said)}`);
  }

  const [first, ...others] = errors;
  const missing = MISSING_HEADER.exec(first.message);
  if (missing)
    return new InputError(
      `"${missing[1] ?? missing[2]}" is not in the project, nor in any library that was found for the ${chip}.`,
      'Install the library that has it, or list its folder in firmware.libraries.',
      first.place,
    );
  const [, name, line] = lines.slice(0, first.index).flatMap((text) => LEAD_IN.exec(text) ?? []);
  const from = name && !/^(.*\/)?sketch\//.test(lines[first.index]) ? placeOf(name, line) : undefined;
  const further = others
    .slice(0, MAX_FURTHER_ERRORS)
    .map(({ place, message }) => `\n${place.file}:${place.line}: ${sentence(message)}`);
  const reached = from ? `, reached from ${from.file}:${from.line}` : '';
  return new InputError(
    `${sentence(first.message)} (Compiled for the ${chip}${reached}.)${further.join('')}`,
    undefined,
    first.place,
  );
}
