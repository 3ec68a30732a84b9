/** Closed, open and mixed networks of several classes (Baskett, Chandy, Muntz and Palacios). */
import type { Model, Workload } from '@kneepoint/model';
import type { Finding } from '@kneepoint/wording';
import { canQueue, limitingDemand, type StationDemand } from '../network/demands';
import type { NetworkState } from '../network/network-state';
import { sum } from '../numerics/basics';
import { checkSize, checkStable } from '../numerics/limits';
import { openQueue } from '../product-form/open-queue';
import { solveClosedClasses } from './closed-classes';
import { stretchUnderOpenLoad } from './open-load';

const MOST_USERS = 1e6;
const MOST_SERVERS_TIMES_LEVELS = 2e7;

export interface JobClass {
  load: Workload;
  /** One for every station of the model, in order. */
  demands: StationDemand[];
}

/** One state a class. A station's utilisation in it is that class's share. */
export function solveClassStates(
  classes: JobClass[],
  wanted: Model['method'],
  findings: Finding[],
): { method: string; states: NetworkState[] } {
  const closed = classes.filter(({ load }) => load.users !== undefined);
  const users = closed.map(({ load }) => load.users!);
  const population = sum(users, Math.ceil);
  checkSize(['classes'], 'users', population, MOST_USERS);

  const offeredAt = (index: number): number =>
    sum(classes, ({ load, demands }) => (load.arrivalRate ?? 0) * demands[index]!.demandAt(1));
  const all = classes[0]!.demands.map((_, index) => {
    const sample = classes.find(({ demands }) => demands[index]!.visits > 0)!.demands[index]!;
    const unit = { ...sample, demandAt: (jobs: number) => sample.demandAt(jobs) / sample.demandAt(1) };
    return { index, unit, offered: offeredAt(index) };
  });
  checkStable(
    ['classes'],
    all.map(({ unit, offered }) => ({ name: unit.name, load: offered * limitingDemand(unit) })),
  );

  // A server for every job is a delay.
  const queues = all.filter(
    ({ unit, offered }) => canQueue(unit) && (unit.loadDependent || offered > 0 || unit.constantFrom < population),
  );
  const levelsOf = (unit: StationDemand): number => Math.min(unit.constantFrom, population + 1);
  const work = sum(queues, ({ unit, offered }) => unit.constantFrom * (offered > 0 ? levelsOf(unit) : 1));
  checkSize(['stations'], 'servers times the closed jobs they hold at once', work, MOST_SERVERS_TIMES_LEVELS);
  const stations = queues.map(({ index, unit, offered }) => {
    const stretch: number[] = [];
    for (let jobs = 1; jobs <= unit.constantFrom; jobs++) stretch.push(unit.demandAt(jobs));
    return {
      demands: closed.map(({ demands }) => demands[index]!.demandAt(1)),
      stretch: stretchUnderOpenLoad(stretch, offered, levelsOf(unit)),
    };
  });
  const positions = all.map(() => -1);
  for (const [position, { index }] of queues.entries()) positions[index] = position;
  const delays = closed.map(
    ({ load, demands }) =>
      sum(demands, (station, index) => (positions[index]! < 0 ? station.demandAt(1) : 0)) +
      (load.users === undefined ? 0 : load.thinkTime),
  );
  const solved = solveClosedClasses({ users, delays, stations }, wanted, findings);

  const throughputs = classes.map((each) => each.load.arrivalRate ?? solved.throughputs[closed.indexOf(each)]!);
  const utilizationPerWork = all.map(({ index, unit, offered }) => {
    const total = sum(classes, ({ demands }, each) => throughputs[each]! * demands[index]!.demandAt(1));
    if (!unit.loadDependent) return Math.min(1 / unit.constantFrom, 1 / total);
    const empty = Math.max(0, solved.empty[positions[index]!]!) * (1 - openQueue(unit, offered).utilization);
    return (1 - empty) / total;
  });
  const states = classes.map((each, classIndex) => ({
    throughput: throughputs[classIndex]!,
    stations: each.demands.map((station, index) => {
      const position = positions[index]!;
      const offered = throughputs[classIndex]! * station.demandAt(1);
      const slowdown =
        position < 0 ? 1 : (solved.slowdowns[position]![closed.indexOf(each)] ?? solved.openSlowdowns[position]!);
      return { queueLength: offered * slowdown, utilization: offered * utilizationPerWork[index]! };
    }),
  }));
  return { method: solved.method, states };
}
