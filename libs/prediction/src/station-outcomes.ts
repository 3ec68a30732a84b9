/** A solution's stations, as its fit has them. */
import type { Fit } from '@kneepoint/estimation';
import { findNamed, type Model } from '@kneepoint/model';
import { sum, type ClassSolution, type Solution } from '@kneepoint/solver';
import { poolOutcome, workByStation } from './flows/flow-outcomes';
import type { StationOutcome } from './outcome';
import { overlapping } from './overlapping';
import { realize } from './realize';

/** In the fit's order, and then a model file's pools. `counted` are the classes that have interactions. */
export function stationOutcomes(fit: Fit, solution: Solution, counted: ClassSolution[] | undefined): StationOutcome[] {
  const throughput = counted ? sum(counted, (each) => each.throughput) : solution.throughput;
  const places = new Map(solution.stations.map(({ name }, index) => [name, index]));
  const loadOn = loadsOn(fit, solution);
  const pools = (solution.pools ?? []).map((pool) => poolOutcome(pool, throughput));
  const stations = fit.model.stations.map((station): StationOutcome => {
    const { name, servers = 1 } = station;
    const index = places.get(name) ?? NaN;
    const solved = solution.stations[index];
    if (!solved)
      return (
        pools.find((pool) => pool.name === name) ?? { name, servers, utilization: 0, queueLength: 0, residenceTime: 0 }
      );
    const waiting = counted && sum(counted, (each) => each.stations[index]?.queueLength ?? 0);
    const load = loadOn(index);
    return {
      name,
      servers: load.servers,
      utilization: load.utilization,
      ...(solved.replicas && { replicas: solved.replicas.length }),
      queueLength: solved.queueLength + overlapping(station, solution.throughput * solved.visits),
      residenceTime: waiting === undefined ? solved.residenceTime : waiting / throughput,
    };
  });
  return fit.flows ? stations : [...stations, ...pools];
}

/**
 * By a station's place in the solution. For a list of times the solver gives the chance that a station is not empty,
 * which is too high for several servers.
 */
export function loadsOn(
  fit: Fit,
  solution: Solution,
): (index: number) => Pick<StationOutcome, 'servers' | 'utilization'> {
  let model: Model | undefined;
  let work: Map<string, number> | undefined;
  return (index) => {
    const solved = solution.stations[index];
    const station = fit.flows ? solved && findNamed(fit.model.stations, solved.name) : fit.model.stations[index];
    const servers = station?.servers ?? 1;
    if (!solved || servers === 'infinite' || servers === solved.servers)
      return { servers, utilization: solved?.utilization ?? 0 };

    model ??= realize(fit);
    work ??= fit.flows && workByStation(model, solution);
    const times = model.stations[index]?.serviceTimes ?? [];
    const replicas = solved.replicas?.length ?? 1;
    const jobs = Math.max(1, Math.min(times.length, Math.round(solved.queueLength / replicas)));
    const serviceTime = (times[jobs - 1] ?? 0) * Math.min(jobs, servers);
    const visitsASecond = work ? (work.get(solved.name) ?? 0) / (times[0] ?? 1) : solution.throughput * solved.visits;
    return { servers, utilization: Math.min(solved.utilization, (visitsASecond * serviceTime) / servers / replicas) };
  };
}
