/** Two independent measurements of a demand curve's slope: within each load, and from one load to another. */
import { RUN_TO_RUN } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { progressAt, type Anchor } from './curve';

/** Completions, and the server-seconds they took, at one crowding. */
export interface Rate {
  crowding: number;
  seconds: number;
  count: number;
}

export interface LoadEvidence {
  /** Empty where the station's rates would mislead. */
  rates: Rate[];
  anchor: Anchor;
  /** An interaction's, with its relative standard error. */
  demand: number;
  error: number;
}

/** With no evidence, the precision (1 over the variance) is 0. */
export interface Measurement {
  slope: number;
  precision: number;
}

/** Maximum likelihood for exponential times, each load with a level of its own. `variability` corrects the precision. */
export function slopeWithin(loads: readonly LoadEvidence[], variability: number, power: number): Measurement {
  const tables = loads.map(({ rates }) =>
    rates.map(({ crowding, seconds, count }) => ({ seconds, count, at: progressAt(crowding, power) })),
  );
  let slope = 0;
  let information = 0;
  for (let round = 0, change = 1; round < 20 && Math.abs(change) > 1e-4; round++) {
    let score = 0;
    information = 0;
    for (const table of tables) {
      let count = 0;
      let observed = 0;
      let weight = 0;
      let first = 0;
      let second = 0;
      for (const { at, seconds, count: completions } of table) {
        const expected = seconds * Math.exp(-slope * at);
        count += completions;
        observed += completions * at;
        weight += expected;
        first += expected * at;
        second += expected * at * at;
      }
      if (!(weight > 0)) continue;
      score += (count * first) / weight - observed;
      information += count * (second / weight - (first / weight) ** 2);
    }
    if (information < 1) return { slope: 0, precision: 0 };
    change = Math.max(-1, Math.min(1, score / information));
    slope += change;
  }
  return { slope, precision: information / variability };
}

/** Weighted least squares of the logarithm of demand. Scatter beyond what is expected lowers the precision. */
export function slopeAcross(loads: readonly LoadEvidence[], power: number): Measurement {
  const points = loads.map(({ anchor, demand, error }) => ({
    at: sum(anchor, ([crowding, share]) => share * progressAt(crowding, power)),
    value: Math.log(demand),
    weight: 1 / (error ** 2 + RUN_TO_RUN ** 2),
  }));
  const total = sum(points, ({ weight }) => weight);
  const middle = sum(points, ({ weight, at }) => weight * at) / total;
  const mean = sum(points, ({ weight, value }) => weight * value) / total;
  const precision = sum(points, ({ weight, at }) => weight * (at - middle) ** 2);
  if (points.length < 2 || !(precision > 1e-9)) return { slope: 0, precision: 0 };
  const slope = sum(points, ({ weight, at, value }) => weight * (at - middle) * (value - mean)) / precision;
  const misfit = sum(points, ({ weight, at, value }) => weight * (value - mean - slope * (at - middle)) ** 2);
  return { slope, precision: precision / Math.max(1, (misfit + 1) / (points.length - 1)) };
}
