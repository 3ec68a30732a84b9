/**
 * Moore's way with service that is not exponential (1971, Figs 3-4 and 5-5): each stage becomes a station of its own.
 * The network stays in product form, but the stages then work at once on different jobs, as one server cannot. It
 * therefore suits only stations that are far from saturation.
 */
import { ModelError, fitStages, type Workload } from '@kneepoint/model';
import { isNonExponentialQueue, limitingDemand, type StationDemand } from '../network/demands';
import type { NetworkState } from '../network/network-state';
import { rounded, sum } from '../numerics/basics';
import { solveProductForm } from '../product-form/product-form';

const MOST_STAGES = 100;

export function solveByStages(stations: readonly StationDemand[], load: Workload): NetworkState {
  // An overloaded station must be refused under its own name, before its stages hide the overload.
  if (load.users === undefined) solveProductForm(stations, load);
  const groups = stations.map((station) => (isNonExponentialQueue(station) ? split(station) : [station]));
  const { throughput, stations: states } = solveProductForm(groups.flat(), load);
  return {
    throughput,
    stations: groups.map((group, index) => {
      const parts = states.splice(0, group.length);
      const utilization = sum(parts, (part) => part.utilization);
      if (throughput * limitingDemand(stations[index]!) > 1 + 1e-9) {
        const problem = `stages let ${JSON.stringify(stations[index]!.name)} work at ${rounded(100 * utilization)}% of capacity`;
        throw new ModelError(['method'], `${problem}; leave method out for a station this busy`);
      }
      return { utilization: Math.min(1, utilization), queueLength: sum(parts, (part) => part.queueLength) };
    }),
  };
}

function split(station: StationDemand): StationDemand[] {
  const branches = fitStages(1, station.variability);
  const longest = branches.at(-1);
  if (!longest || longest.stages > MOST_STAGES) {
    throw new ModelError(
      ['method'],
      `stages need a variability of at least ${1 / MOST_STAGES} at ${JSON.stringify(station.name)}`,
    );
  }
  // Two Erlang branches share their stages, and the shorter skips the last.
  const shares =
    station.variability > 1
      ? branches.map(({ probability, stageTime }) => probability * stageTime)
      : Array.from({ length: longest.stages }, (_, stage) => longest.stageTime * (stage ? 1 : longest.probability));
  return shares.map((share) => ({ ...station, demandAt: (jobs) => share * station.demandAt(jobs) }));
}
