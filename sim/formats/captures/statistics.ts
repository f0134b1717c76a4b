/** The lower middle value; NaN for none. */
export const lowerMedian = (values: readonly number[]): number =>
  Float64Array.from(values).sort()[(values.length - 1) >> 1] ?? NaN;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** From each value to the next. */
export const stepsOf = (values: readonly number[]): number[] =>
  values.slice(1).map((value, index) => value - values[index]);
