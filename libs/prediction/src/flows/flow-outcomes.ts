/** The parts of an outcome that a solution with flows gives in another form. */
import { demandsOf, type Fit } from '@kneepoint/estimation';
import type { Model } from '@kneepoint/model';
import { sum, type PathTime, type PoolSolution, type Solution } from '@kneepoint/solver';
import type { ClassOutcome, StationOutcome } from '../outcome';

/** A pool as a station: its tokens are the servers, and a request is there while it waits for one or holds it. */
export function poolOutcome(
  { name, size, utilization, held, waiting, replicas }: PoolSolution,
  throughput: number,
): StationOutcome {
  const queueLength = held + waiting;
  return {
    name,
    servers: size,
    ...(replicas && { replicas: replicas.length }),
    utilization,
    queueLength,
    residenceTime: queueLength / throughput,
  };
}

/** Seconds of service that each station is asked for in a second, each visit taken at its time alone. */
export function workByStation(model: Model, solution: Solution): Map<string, number> {
  const work = new Map<string, number>();
  for (const [index, { flow = [] }] of (model.classes ?? [model]).entries()) {
    const { throughput = 0 } = (model.classes ? solution.classes?.[index] : solution) ?? {};
    for (const [station, demand] of demandsOf(flow)) work.set(station, (work.get(station) ?? 0) + throughput * demand);
  }
  return work;
}

/** Of the classes that count, each by its share of their interactions. */
export function criticalPathOf(parts: readonly Pick<Solution, 'criticalPath' | 'throughput'>[]): PathTime[] {
  const total = sum(parts, ({ throughput }) => throughput);
  const times = new Map<string, number>();
  for (const { criticalPath = [], throughput } of parts) {
    for (const { name, time } of criticalPath) times.set(name, (times.get(name) ?? 0) + (time * throughput) / total);
  }
  return [...times].map(([name, time]) => ({ name, time })).sort((left, right) => right.time - left.time);
}

/** A fit's only named steps are its kinds of request. */
export function flowClassOutcomes({ silent = [], requests }: Fit, solution: Solution): ClassOutcome[] | undefined {
  const kindsIn = ({ steps = [], throughput }: Pick<Solution, 'steps' | 'throughput'>): ClassOutcome[] =>
    steps.map(({ name, runs, time, percentiles, criticalPath }) => ({
      name,
      responseTime: time,
      throughput: runs * throughput,
      percentiles,
      criticalPath,
    }));
  if (!solution.classes) return (solution.steps?.length ?? 0) > 1 ? kindsIn(solution) : undefined;
  return solution.classes
    .filter(({ name }) => !silent.includes(name))
    .flatMap((each) => {
      const { name, responseTime, throughput, percentiles, criticalPath } = each;
      return name === requests?.within ? kindsIn(each) : { name, responseTime, throughput, percentiles, criticalPath };
    });
}
