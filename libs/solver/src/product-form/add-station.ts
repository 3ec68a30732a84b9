/**
 * One step of Buzen's convolution: joins a station to a closed subnetwork, for every population at once.
 *
 * A subnetwork is described by its pace, pace[n] = G(n) / G(n-1) = 1 / throughput with n jobs inside, because the
 * normalising constants G themselves overflow. With p(k | n) the chance of k jobs at the new station:
 *
 *     p(k | n) * pace'[n] = p(k-1 | n-1) * demand(k)     for k >= 1
 *     p(0 | n) * pace'[n] = p(0 | n-1) * pace[n]
 *
 * and pace'[n] is whatever makes them sum to 1. Textbook mean value analysis finds p(0 | n) as 1 minus the rest,
 * which cancels under load; here every term is positive, so rounding errors only add up. States past the point where
 * demand is constant are carried as one lump, which makes the cost users * servers, not users squared.
 */
import type { StationDemand } from '../network/demands';
import { INVERSE_STEP, STEP, narrow } from '../numerics/wide-range';
import { zeros } from '../numerics/zeros';

/** Each array is indexed by the number of jobs in the joined subnetwork. */
export interface Subnetwork {
  pace: Float64Array;
  /** Mean jobs at the station just added, and in `counted`. */
  queueLength: Float64Array;
  /** Chance that the station is not empty. */
  busy: Float64Array;
}

function roomFor(states: number): { demands: Float64Array; mantissas: Float64Array; exponents: Int32Array } {
  return { demands: new Float64Array(states), mantissas: new Float64Array(states), exponents: new Int32Array(states) };
}

/** Kept between calls, since making the arrays costs more than a small join. Each state is written before it is read. */
let room = roomFor(64);

/** `counted[n]` is the mean of some count in the subnetwork when it holds n jobs, to be carried into the result. */
export function addStation(pace: Float64Array, station: StationDemand, counted?: Float64Array): Subnetwork {
  const users = pace.length - 1;
  const lumpedFrom = Math.min(station.constantFrom, users);
  if (room.demands.length <= lumpedFrom) room = roomFor(2 * lumpedFrom);
  const { demands, mantissas, exponents } = room;
  for (let jobs = 1; jobs <= lumpedFrom; jobs++) demands[jobs] = station.demandAt(jobs);
  const newPace = zeros(users + 1);
  const queueLength = zeros(users + 1);
  const busy = zeros(users + 1);

  // With thousands of servers, a state too unlikely for a double at one population is the likeliest at a later one.
  mantissas[0] = 1;
  exponents[0] = 0;
  let meanInLump = 0;
  let scale = 1;

  for (let population = 1; population <= users; population++) {
    if (population >= lumpedFrom) {
      // The lump keeps its own states, each one job longer, and gains the state below it.
      const below = lumpedFrom - 1;
      const isNew = population === lumpedFrom;
      const common = isNew ? exponents[below]! : Math.max(exponents[lumpedFrom]!, exponents[below]!);
      const staying = isNew ? 0 : narrow(mantissas[lumpedFrom]!, exponents[lumpedFrom]! - common);
      const entering = narrow(mantissas[below]!, exponents[below]! - common);
      const countOnEntry = lumpedFrom + (counted ? counted[population - lumpedFrom]! : 0);
      meanInLump = (staying * (meanInLump + 1) + entering * countOnEntry) / (staying + entering);
      mantissas[lumpedFrom] = staying + entering;
      exponents[lumpedFrom] = common;
    }

    let occupied = 0;
    let empty = 0;
    let weightedCount = 0;
    demands[0] = pace[population]!;
    for (let jobs = Math.min(lumpedFrom, population); jobs >= 0; jobs--) {
      const source = jobs === lumpedFrom || jobs === 0 ? jobs : jobs - 1;
      let mantissa = mantissas[source]! * scale * demands[jobs]!;
      let exponent = exponents[source]!;
      let weight = mantissa;
      if (exponent < 0 || mantissa < INVERSE_STEP) {
        for (; mantissa < INVERSE_STEP && mantissa > 0; exponent--) mantissa *= STEP;
        for (; mantissa > 1 && exponent < 0; exponent++) mantissa *= INVERSE_STEP;
        weight = narrow(mantissa, exponent);
      }
      mantissas[jobs] = mantissa;
      exponents[jobs] = exponent;

      if (jobs === 0) empty = weight;
      else occupied += weight;
      weightedCount +=
        weight * (jobs === lumpedFrom ? meanInLump : counted ? jobs + counted[population - jobs]! : jobs);
    }

    newPace[population] = empty + occupied;
    scale = 1 / (empty + occupied);
    queueLength[population] = weightedCount * scale;
    busy[population] = occupied * scale;
  }
  return { pace: newPace, queueLength, busy };
}

export function joinedPace(pace: Float64Array, station: StationDemand): Float64Array {
  return addStation(pace, station).pace;
}
