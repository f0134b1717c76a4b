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

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
