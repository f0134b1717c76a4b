// Levenberg-Marquardt with bounds, for a handful of unknowns that are scaled to about 1.

export type Bounds = readonly [low: number, high: number];
type Residuals = (values: readonly number[]) => number[];

export interface Solution {
  readonly values: readonly number[];
  /** The sum of the squared residuals. */
  readonly cost: number;
}

const NUDGE = 1e-4;
const MAX_ROUNDS = 60;
const MAX_DAMPING = 1e8;
const CONVERGED_SHARE = 1e-5;
/** Keeps the equations solvable where the data say nothing about an unknown. */
const RIDGE = 1e-12;

const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Solves (JᵀJ + damping·its diagonal)·x = right. That is positive definite, so it needs no pivoting. */
function solveNormal(columns: readonly number[][], damping: number, right: readonly number[]): number[] {
  const rows = columns.map((a, i) => [...columns.map((b) => dot(a, b)), right[i]]);
  rows.forEach((row, i) => (row[i] = row[i] * (1 + damping + RIDGE) + RIDGE));
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[i] / pivot[i];
      pivot.forEach((value, k) => (row[k] -= factor * value));
    }
  });
  return rows.map((row, i) => row.at(-1)! / row[i]);
}

function jacobianColumns(
  residuals: Residuals,
  values: readonly number[],
  here: readonly number[],
): number[][] {
  return values.map((value, i) =>
    residuals(values.with(i, value + NUDGE)).map((moved, k) => (moved - here[k]) / NUDGE),
  );
}

export function leastSquares(
  residuals: Residuals,
  start: readonly number[],
  bounds: readonly Bounds[],
): Solution {
  let values = start;
  let here = residuals(values);
  let cost = dot(here, here);
  let damping = 1e-2;
  for (let round = 0; round < MAX_ROUNDS && damping < MAX_DAMPING; round++) {
    // An unknown that presses against its bound sits the round out.
    const columns = jacobianColumns(residuals, values, here).map((column, i) => {
      const isPinned = dot(column, here) > 0 ? values[i] <= bounds[i][0] : values[i] >= bounds[i][1];
      return isPinned ? column.fill(0) : column;
    });
    const downhill = columns.map((column) => -dot(column, here));
    const earlierCost = cost;
    for (; cost === earlierCost && damping < MAX_DAMPING; damping *= cost < earlierCost ? 0.1 : 10) {
      const step = solveNormal(columns, damping, downhill);
      const tried = values.map((value, i) => Math.max(bounds[i][0], Math.min(value + step[i], bounds[i][1])));
      const there = residuals(tried);
      if (dot(there, there) < cost) [values, here, cost] = [tried, there, dot(there, there)];
    }
    if (earlierCost - cost < CONVERGED_SHARE * cost && damping < 1e-4) break;
  }
  return { values, cost };
}

/** Each unknown's standard error, taking the residuals for independent noise of at least `leastNoise`. */
export function standardErrors(
  residuals: Residuals,
  { values, cost }: Solution,
  leastNoise: number,
): number[] {
  const here = residuals(values);
  // Central differences, since the error of one-sided ones would seem to tell tied unknowns apart.
  const columns = values.map((value, i) => {
    const below = residuals(values.with(i, value - NUDGE));
    return residuals(values.with(i, value + NUDGE)).map((above, k) => (above - below[k]) / (2 * NUDGE));
  });
  const variance = Math.max(leastNoise ** 2, cost / Math.max(1, here.length - values.length));
  return values.map((_, i) =>
    Math.sqrt(
      variance *
        Math.abs(
          solveNormal(
            columns,
            0,
            values.map((__, k) => Number(k === i)),
          )[i],
        ),
    ),
  );
}
