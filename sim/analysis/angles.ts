/** Wraps to (−180°, 180°]. */
export function wrapDeg(deg: number): number {
  return deg > -180 && deg <= 180 ? deg : deg - 360 * Math.ceil(deg / 360 - 0.5);
}

/** How late a column shows, in degrees. */
export function errorDeg(angleTurns: number, column: number, columns: number): number {
  return wrapDeg(360 * (angleTurns - Math.floor(angleTurns) - column / columns));
}

export function medianOfSorted(sorted: ArrayLike<number>): number {
  const middle = sorted.length >> 1;
  return sorted.length % 2 === 1 ? sorted[middle] : (sorted[middle - 1] + sorted[middle]) / 2;
}

export function median(values: readonly number[]): number {
  return medianOfSorted(Float64Array.from(values).sort());
}

/** The largest minus the smallest. */
export function range(values: readonly number[]): number {
  return (
    values.reduce((a, b) => Math.max(a, b), -Infinity) - values.reduce((a, b) => Math.min(a, b), Infinity)
  );
}

/** The thresholds of the picture's findings. Those in columns are held to what an eye can tell. */
export interface Tolerances {
  readonly columnDeg: number;
  /** A shift of the whole picture: half a column, within 0.25° to 2°. */
  readonly shiftDeg: number;
  /** A stretch within a turn. */
  readonly stretchDeg: number;
  /** A single column far from its neighbours. */
  readonly strayDeg: number;
}

export function tolerancesFor(columns: number): Tolerances {
  const columnDeg = 360 / columns;
  const shiftDeg = Math.min(2, Math.max(0.25, columnDeg / 2));
  return {
    columnDeg,
    shiftDeg,
    stretchDeg: 2.5 * shiftDeg,
    strayDeg: Math.min(45, Math.max(5, 4 * columnDeg)),
  };
}
