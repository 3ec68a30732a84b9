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
import type { StationDemand } from './demands';
import { INVERSE_STEP, STEP, narrow } from './wide-range';

/** Each array is indexed by the number of jobs in the joined subnetwork. */
export interface Subnetwork {
  pace: Float64Array;
  /** Mean jobs at the station just added. */
  queueLength: Float64Array;
  /** Chance that it is not empty. */
  busy: Float64Array;
}

export function addStation(pace: Float64Array, station: StationDemand): Subnetwork {
  const users = pace.length - 1;
  const lumpedFrom = Math.min(station.constantFrom, users);
  const demands = Float64Array.from({ length: lumpedFrom + 1 }, (_, jobs) => (jobs ? station.demandAt(jobs) : 0));
  const lumpDemand = demands[lumpedFrom]!;
  const joined = {
    pace: new Float64Array(users + 1),
    queueLength: new Float64Array(users + 1),
    busy: new Float64Array(users + 1),
  };

  // With thousands of servers, a state too unlikely for a double at one population is the likeliest at a later one.
  const mantissas = new Float64Array(lumpedFrom + 1);
  const exponents = new Int32Array(lumpedFrom + 1);
  mantissas[0] = 1;
  let meanInLump = 0;
  let scale = 1;

  for (let population = 1; population <= users; population++) {
    // The lump keeps its own states, each one job longer, and gains the state below it.
    const common =
      mantissas[lumpedFrom] === 0
        ? exponents[lumpedFrom - 1]!
        : Math.max(exponents[lumpedFrom]!, exponents[lumpedFrom - 1]!);
    const staying = mantissas[lumpedFrom] === 0 ? 0 : narrow(mantissas[lumpedFrom]!, exponents[lumpedFrom]! - common);
    const entering = narrow(mantissas[lumpedFrom - 1]!, exponents[lumpedFrom - 1]! - common);
    const lump = staying + entering;
    meanInLump = lump > 0 ? (staying * (meanInLump + 1) + entering * lumpedFrom) / lump : 0;

    let occupied = 0;
    let jobsTimesWeight = 0;
    let empty = 0;
    for (let jobs = Math.min(lumpedFrom, population); jobs >= 0; jobs--) {
      const isLump = jobs === lumpedFrom;
      const source = jobs > 0 ? jobs - 1 : 0;
      const factor = isLump ? lumpDemand : jobs > 0 ? demands[jobs]! : pace[population]!;
      let mantissa = (isLump ? lump : mantissas[source]!) * scale * factor;
      let exponent = isLump ? common : exponents[source]!;
      for (; mantissa < INVERSE_STEP && mantissa > 0; exponent--) mantissa *= STEP;
      for (; mantissa > 1 && exponent < 0; exponent++) mantissa *= INVERSE_STEP;
      mantissas[jobs] = mantissa;
      exponents[jobs] = exponent;

      const weight = narrow(mantissa, exponent);
      if (jobs === 0) empty = weight;
      else {
        occupied += weight;
        jobsTimesWeight += weight * (isLump ? meanInLump : jobs);
      }
    }

    joined.pace[population] = empty + occupied;
    scale = 1 / (empty + occupied);
    joined.queueLength[population] = jobsTimesWeight * scale;
    joined.busy[population] = occupied * scale;
  }
  return joined;
}
