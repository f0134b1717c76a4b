/** The lower middle value; NaN for none. */
export const lowerMedian = (values: readonly number[]): number =>
  Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? NaN;

/** From each value to the next. */
export const stepsOf = (values: readonly number[]): number[] =>
  values.slice(1).map((value, index) => value - values[index]);

/** The value that comes most often, the larger of two that tie, and its share of all. */
export function commonest(values: readonly number[]): { value: number | undefined; share: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count = 0] = [...counts].toSorted((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { value, share: count / Math.max(1, values.length) };
}

export const shareOf = (values: readonly number[], test: (value: number, index: number) => boolean): number =>
  values.filter(test).length / values.length;
