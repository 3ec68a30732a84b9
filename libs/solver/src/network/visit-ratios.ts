/**
 * Visits an interaction from transition probabilities: the stationary vector of the routing chain, scaled so that
 * the terminal is visited once.
 *
 * Uses the state elimination of Grassmann, Taksar and Heyman, which never subtracts. Gaussian elimination would form
 * 1 - p for a station that nearly always feeds itself, and lose digits there. Cost: stations cubed.
 */
import { TERMINAL, type Transitions } from '@kneepoint/model';

/** The chain must be irreducible, as parseModel ensures. Returns one value for each of `stations`. */
export function visitRatios(stations: readonly string[], transitions: Transitions): number[] {
  const names = [TERMINAL, ...stations];
  const matrix = names.map((from) => {
    const row = new Map(Object.entries(transitions[from]!));
    return Float64Array.from(names, (to) => row.get(to) ?? 0);
  });

  for (let last = names.length - 1; last > 0; last--) {
    const lastRow = matrix[last]!;
    let leaving = 0;
    for (let to = 0; to < last; to++) leaving += lastRow[to]!;
    for (const row of matrix.slice(0, last)) {
      if (row[last] === 0) continue;
      const visitsToLast = (row[last]! /= leaving);
      for (let to = 0; to < last; to++) row[to]! += visitsToLast * lastRow[to]!;
    }
  }

  const visits = [1];
  for (let to = 1; to < names.length; to++) {
    visits.push(visits.reduce((sum, fromVisits, from) => sum + fromVisits * matrix[from]![to]!, 0));
  }
  return visits.slice(1);
}
