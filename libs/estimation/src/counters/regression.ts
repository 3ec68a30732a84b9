/**
 * Robust non-negative least squares, for a few unknowns. Rows that miss by far are given less weight (Huber's
 * iteratively reweighted least squares), so one backup or one bad scrape does not set a class's cost.
 */
import { MOST_AGREEMENT, OUTLYING_RESIDUAL } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { median } from 'simple-statistics';

const REWEIGHINGS = 6;

/** Of a normal distribution, its standard deviation over its median absolute deviation. */
const DEVIATIONS_A_MEDIAN = 1.4826;

export interface Row {
  inputs: number[];
  output: number;
  /** In proportion to 1 over the output's variance. */
  weight: number;
}

export interface Unknown {
  mayBeNegative?: boolean;
  /** A normal prior, which settles what the rows cannot. */
  prior?: { mean: number; deviation: number };
}

export interface Regression {
  values: number[];
  errors: number[];
  residuals: number[];
  /** The correlation of neighbouring residuals, and how many times that multiplies a mean's variance. */
  agreement: number;
  inflation: number;
}

/** The rows are in order of time, and are more than the unknowns by three or more. */
export function regress(rows: readonly Row[], unknowns: readonly Unknown[]): Regression {
  const freedom = rows.length - unknowns.length;
  const typical = Math.sqrt(sum(rows, ({ output, weight }) => weight * output ** 2) / rows.length);
  // An exact fit would leave nothing to weigh a prior or an outlier against.
  const leastScale = 1e-6 * typical || 1e-12;
  let scale = 0.1 * typical || leastScale;
  let trusts = rows.map(() => 1);
  let values: number[] = [];
  let variances: number[] = [];
  let residuals: number[] = [];
  let misses: number[] = [];
  for (let round = 0; round < REWEIGHINGS; round++) {
    const weights = rows.map(({ weight }, index) => (weight * (trusts[index] ?? 1)) / scale ** 2);
    ({ values, variances } = solveNonNegative(rows, weights, unknowns));
    const scaleUsed = scale;
    residuals = rows.map(({ inputs, output }) => output - dot(inputs, values));
    misses = rows.map(({ weight }, index) => (residuals[index] ?? 0) * Math.sqrt(weight));
    scale = Math.max(leastScale, DEVIATIONS_A_MEDIAN * median(misses.map(Math.abs)) * Math.sqrt(rows.length / freedom));
    variances = variances.map((variance) => variance * (scale / scaleUsed) ** 2);
    trusts = misses.map((miss) => Math.min(1, (OUTLYING_RESIDUAL * scale) / Math.abs(miss)));
  }

  const clipped = misses.map((miss, index) => miss * (trusts[index] ?? 1));
  const measured = dot(clipped.slice(1), clipped) / dot(clipped, clipped) || 0;
  const agreement = Math.max(0, Math.min(MOST_AGREEMENT, measured));
  const inflation = (1 + agreement) / (1 - agreement);
  // The variance of Student's t.
  const fewRows = freedom / (freedom - 2);
  const errors = variances.map((variance) => Math.sqrt(variance * inflation * fewRows));
  return { values, errors, residuals, agreement, inflation };
}

function dot(left: readonly number[], right: readonly number[]): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += (left[index] ?? 0) * (right[index] ?? 0);
  return total;
}

/**
 * Lawson and Hanson's problem, by Murty's rule: hold or free the first unknown that is on the wrong side of its bound,
 * until none is. That ends for any positive definite matrix. The variances are those with nothing held.
 */
function solveNonNegative(
  rows: readonly Row[],
  weights: readonly number[],
  unknowns: readonly Unknown[],
): { values: number[]; variances: number[] } {
  const columns = unknowns.map((_, column) => rows.map(({ inputs }) => inputs[column] ?? 0));
  const outputs = rows.map(({ output }) => output);
  const equations = unknowns.map(({ prior }, own) => {
    const weighted = weights.map((weight, index) => weight * (columns[own]?.[index] ?? 0));
    const precision = prior ? prior.deviation ** -2 : 0;
    const terms = columns.map((column, other) => dot(weighted, column) + (other === own ? precision : 0));
    return { terms, total: dot(weighted, outputs) + precision * (prior?.mean ?? 0) };
  });
  const totals = equations.map(({ total }) => total);

  const held = new Set<number>();
  let variances: number[] | undefined;
  for (let pivots = 0; ; pivots++) {
    const isHeld = (row: number, column: number): boolean => held.has(row) || held.has(column);
    const inverse = invert(
      equations.map(({ terms }, row) => terms.map((term, column) => (isHeld(row, column) ? +(row === column) : term))),
    );
    variances ??= inverse.map((row, index) => row[index] ?? Infinity);
    const values = inverse.map((row, index) => (held.has(index) ? 0 : dot(row, totals)));
    const wrong = equations.findIndex(({ terms, total }, index) =>
      held.has(index) ? total > dot(terms, values) : !unknowns[index]?.mayBeNegative && (values[index] ?? 0) < 0,
    );
    // Rounding could make an unknown that lies on its bound go in and out for ever.
    if (wrong < 0 || pivots > unknowns.length ** 2) {
      return {
        values: values.map((each, index) => (unknowns[index]?.mayBeNegative ? each : Math.max(0, each))),
        variances,
      };
    }
    if (!held.delete(wrong)) held.add(wrong);
  }
}

/** Gauss and Jordan's elimination, in place. A positive definite matrix needs no exchange of rows. */
function invert(matrix: number[][]): number[][] {
  matrix.forEach((pivotRow, pivot) => {
    const divisor = pivotRow[pivot] ?? 1;
    pivotRow[pivot] = 1;
    pivotRow.forEach((term, column) => (pivotRow[column] = term / divisor));
    for (const row of matrix) {
      if (row === pivotRow) continue;
      const factor = row[pivot] ?? 0;
      row[pivot] = 0;
      pivotRow.forEach((term, column) => (row[column] = (row[column] ?? 0) - factor * term));
    }
  });
  return matrix;
}
