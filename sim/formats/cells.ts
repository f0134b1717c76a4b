// Rows and numbers as instruments and spreadsheets write them.

/** The sign between a row's cells, or a space where there is none. A comma comes last: it may be a decimal sign. */
export function delimiterOf(row: string): string {
  const bare = row.replace(/"[^"]*"/g, '""').trim();
  return ['\t', ';', '|', ','].find((sign) => bare.includes(sign)) ?? ' ';
}

/** A row's cells, trimmed and unquoted, without the empty ones at its end. */
export function splitCells(row: string, delimiter: string): string[] {
  let cells = [''];
  if (!row.includes('"')) cells = delimiter === ' ' ? row.trim().split(/\s+/) : row.split(delimiter);
  else {
    // Odd parts lie inside quotes, and an empty part between two of them is a doubled quote.
    row.split('"').forEach((part, index, parts) => {
      const isDoubled = part === '' && index > 0 && index < parts.length - 1;
      const [first, ...others] = index % 2 === 1 ? [part] : isDoubled ? ['"'] : part.split(delimiter);
      cells[cells.length - 1] += first;
      for (const other of others) cells.push(other);
    });
  }
  for (let index = 0; index < cells.length; index++) cells[index] = cells[index].trim();
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,2})?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?$/;

/**
 * A number with a decimal point or comma and any marks between thousands, or NaN.
 * In "33,333" the comma is a decimal sign unless `commaGroups`.
 */
export function readNumber(cell: string, commaGroups = false): number {
  if (cell.length > 40) return NaN;
  if (PLAIN.test(cell)) return Number(cell);
  let text = cell.replace('−', '-').replaceAll('’', "'");
  const [, mark, moreGroups, decimals] = GROUPED.exec(text) ?? [];
  if (moreGroups || decimals || mark === ' ' || mark === "'" || (mark === ',' && commaGroups))
    text = text.replaceAll(mark, '');
  text = text.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : NaN;
}

/** A piece of a user's file, short and harmless enough for a message. */
export const excerpt = (text: string): string =>
  `${text.slice(0, 40).replace(/\p{Cc}/gu, '?')}${text.length > 40 ? '…' : ''}`;
