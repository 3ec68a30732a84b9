/**
 * The full Markov chain of Brandwajn's model (1977, section 1 and appendix 1). A state is the jobs away from the file
 * disk, how many of them are at the paging device, and the kind of service under way there. Cost: jobs^4.
 */
import { stationaryDistribution } from '../numerics/banded-chain';
import type { PagingRates } from './two-server';

/** Rates a second: of a running job's requests, and of the disk's service. */
export interface FileRates {
  request: number;
  service: number;
}

export function fullChainUtilization(
  jobs: number,
  ratesWith: (active: number) => PagingRates,
  file: FileRates,
): number {
  const stateOf = (active: number, paging: number, kind: number): number =>
    active ** 2 + (paging ? 2 * paging - 1 + kind : 0);
  const idle: number[] = [];
  const chances = stationaryDistribution((jobs + 1) ** 2, 2 * jobs + 1, (addRate) => {
    for (let active = 0; active <= jobs; active++) {
      const { fault, services } = ratesWith(Math.max(1, active));
      for (let paging = 0; paging <= active; paging++) {
        for (const kind of paging ? [0, 1] : [0]) {
          const from = stateOf(active, paging, kind);
          const beginService = (queued: number, rate: number): void => {
            services.forEach(({ chance }, next) => addRate(from, stateOf(active, queued, next), rate * chance));
          };
          if (active < jobs) addRate(from, stateOf(active + 1, paging, kind), file.service);
          if (paging > 0) beginService(paging - 1, services[kind]!.rate);
          if (paging === active) {
            idle.push(from);
            continue;
          }
          addRate(from, stateOf(active - 1, paging, kind), file.request);
          if (paging === 0) beginService(1, fault);
          else addRate(from, stateOf(active, paging + 1, kind), fault);
        }
      }
    }
  });
  // Summing the busy states keeps the digits of a utilisation near 0, which 1 minus the idle ones would lose.
  for (const state of idle) chances[state] = 0;
  return chances.reduce((left, right) => left + right);
}
