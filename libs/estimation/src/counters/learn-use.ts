/**
 * Splits a resource's work between background and each class of request, by how it moved with them (Zhang, Cherkasova
 * and Smirni, 2007): work = background * seconds + the sum of each class's cost * its requests.
 */
import {
  BEYOND_CHANCE,
  CLASS_COST_ERROR,
  CLASS_COST_SPREAD,
  RARE_CLASS,
  ROWS_AN_UNKNOWN,
  STRAIGHT_LINE,
} from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { regress, type Regression, type Unknown } from './regression';
import type { UseRow } from './slices';
import { commonClasses, joinRows, loadVaries, mixVaries, requestsOf } from './variation';

/** Server-seconds a request, with their standard error. */
export interface ClassCost {
  name: string;
  cost: number;
  error: number;
}

export interface Use {
  /** Servers kept busy with no requests, where the load varied. By chance it may be below 0. */
  background?: { servers: number; error: number } | undefined;
  /** Where the mix varied. Rare classes are left out. */
  costs?: ClassCost[] | undefined;
  /** Server-seconds squared: the variance that each request adds to the work. Absent with too few rows. */
  scatter?: number | undefined;
  /** Work followed load in a straight line, and closely enough to show that demand is constant. */
  isStraight?: boolean | undefined;
}

/** Each list of rows is of one load, in order of time. */
export function learnUse(lists: readonly (readonly UseRow[])[], mayHaveBackground: boolean): Use {
  const classes = commonClasses(lists.flat());
  const rows = joinRows(lists, ROWS_AN_UNKNOWN * (classes.length + 2));
  const requests = sum(rows, (row) => row.requests);
  const seconds = sum(rows, (row) => row.seconds);
  const work = sum(rows, (row) => row.work);
  if (rows.length < 2 * ROWS_AN_UNKNOWN || !(requests > 0 && work > 0)) return {};

  const hasRowsForClasses = rows.length >= ROWS_AN_UNKNOWN * (classes.length + 1);
  const apart = hasRowsForClasses && mixVaries(rows, classes) ? classes : [];
  const hasBackground = mayHaveBackground && loadVaries(rows);
  const columns = requestColumns(rows, apart);
  const cost: Unknown = { prior: { mean: work / requests, deviation: (CLASS_COST_SPREAD * work) / requests } };
  // Work varies with the requests in a row, and a little even with none.
  const weightOf = (row: UseRow): number => 1 / (row.requests + (0.25 * row.seconds * requests) / seconds);
  const fitWith = (...more: ((row: UseRow) => number)[]): Regression =>
    regress(
      rows.map((row) => ({
        inputs: [...columns, ...more].map((column) => column(row)),
        output: row.work,
        weight: weightOf(row),
      })),
      [...columns.map(() => cost), ...more.map(() => ({ mayBeNegative: true }))],
    );

  const line = hasBackground ? fitWith((row) => row.seconds) : fitWith();
  const unknowns = line.values.length;
  const squares = sum(line.residuals, (residual) => residual ** 2);
  const scatter = (line.inflation * squares * rows.length) / (rows.length - unknowns) / requests;
  const intercept = line.values.at(-1) ?? 0;
  const nonNegative = hasBackground && intercept < 0 && apart.length > 0 ? fitWith() : line;
  const costs = costsOf(apart, nonNegative, work / requests);
  if (!hasBackground) return { costs, scatter };

  // The line passes under bursts of other work, and they take capacity all the same.
  const servers = intercept + sum(line.residuals, Number) / seconds;
  const error = line.errors.at(-1) ?? Infinity;
  const isClose = error < (STRAIGHT_LINE.error * work) / seconds && line.agreement < STRAIGHT_LINE.agreement;
  const bends = (): boolean => {
    const curve = fitWith(
      (row) => row.seconds,
      (row) => row.requests ** 2 / row.seconds,
    );
    return !(Math.abs(curve.values.at(-1) ?? 0) <= BEYOND_CHANCE.toModelApart * (curve.errors.at(-1) ?? 0));
  };
  return { background: { servers, error }, costs, scatter, isStraight: isClose && !bends() };
}

/** One for each class, and one for all the rest unless they are next to nothing. */
function requestColumns(rows: readonly UseRow[], classes: readonly string[]): ((row: UseRow) => number)[] {
  const own = classes.map((name) => (row: UseRow) => requestsOf(row, name));
  const rest = (row: UseRow): number => row.requests - sum(own, (column) => column(row));
  return sum(rows, rest) >= RARE_CLASS * sum(rows, ({ requests }) => requests) ? [...own, rest] : own;
}

function costsOf(classes: readonly string[], { values, errors }: Regression, meanCost: number): Use['costs'] {
  const meanError = sum(errors.slice(0, classes.length), Number) / classes.length;
  if (!(meanError < CLASS_COST_ERROR * meanCost)) return undefined;
  return classes.map((name, index) => ({ name, cost: values[index] ?? 0, error: errors[index] ?? Infinity }));
}
