/**
 * Lays counted work along a traced flow. Counters say how much there is, and spans where it can lie: a service's own
 * time holds as much of its processors' work as fits, queueing included. Own time that is left over is a delay. Work
 * that is left over is done while the request's longest call out is under way, as a client's or an agent's is, and
 * failing such a call it lengthens the request. No demand changes, and so no capacity.
 */
import { FULLEST } from '@kneepoint/priors';
import { solveTotals, sum } from '@kneepoint/solver';
import { ELSEWHERE } from '../counters/evidence';
import type { ModelledStation } from '../fitting/fit-classes';
import { meanWaiting } from '../stations/work';
import { demandsOf, isVisit, mapSteps, walkSteps, type FittedStep, type Visit } from './steps';

/** Work can be laid only beside a call that most requests make. */
const LEAST_RUNS = 0.5;

/** Processors or a disk, with one class's demand there. */
export interface Counted {
  name: string;
  tenants: readonly string[];
  demand: number;
  /** Time there over service, at the load observed. */
  stretch: number;
}

/** With users, it is the stretch at which they are served at the throughput observed. */
export function stretchAt(
  { station }: ModelledStation,
  throughput: number,
  users: number | null,
  away: number,
): number {
  const { name, visits, serviceTime } = station;
  const servers = Number(station.servers ?? 1);
  const demand = visits * serviceTime;
  const stations = [{ name, visits: 1, serviceTime: demand, servers }];
  const closed = users ? solveTotals({ users, thinkTime: away, stations })?.responseTime : undefined;
  if (closed) return closed / demand;
  const utilization = Math.min(FULLEST, (throughput * demand) / servers);
  return 1 + meanWaiting(utilization, servers) / (utilization * servers);
}

export function onProcessors(flow: FittedStep[], counted: readonly Counted[]): FittedStep[] {
  const times = demandsOf(flow);
  const shares = counted.map((each) => {
    const time = sum(each.tenants, (tenant) => times.get(tenant) ?? 0);
    const fitting = Math.min(each.demand, time / each.stretch);
    return { ...each, time, fitting, idle: time - fitting * each.stretch };
  });
  // A disk, or a host that no service is known to run on, may be what a service was idle for.
  const idle = sum(shares, (each) => each.idle);
  const wanted = sum(shares, ({ tenants, demand, stretch }) => (tenants.length === 0 ? demand * stretch : 0));
  const explained = Math.min(idle, wanted);
  const stillIdle = idle > 0 ? 1 - explained / idle : 0;

  const laid = mapSteps(flow, (step) => {
    const host = shares.find(({ tenants }) => tenants.includes(step.visit ?? ''));
    if (!host || !isVisit(step)) return step;
    const work = atStation(step, host.name, host.fitting / host.time, 1 / host.stretch);
    const delay = atStation(step, ELSEWHERE, (stillIdle * host.idle) / host.time, 1);
    const parts = [work, delay].filter(({ serviceTime }) => serviceTime > 1e-9 * step.serviceTime);
    return parts.length === 1 && parts[0] ? parts[0] : { steps: parts };
  });
  const inTurn: Visit[] = [];
  const beside: Visit[] = [];
  for (const { name, tenants, demand, fitting } of shares) {
    const waitedFor = tenants.length === 0 && wanted > 0 ? (demand * explained) / wanted : 0;
    const left = demand - fitting - waitedFor;
    if (waitedFor > 0) inTurn.push({ visit: name, serviceTime: waitedFor });
    if (left > 1e-9 * demand) beside.push({ visit: name, serviceTime: left });
  }
  return [...besideLongestCall(laid, beside, new Set([ELSEWHERE, ...counted.map(({ name }) => name)])), ...inTurn];
}

/** `calm` is the share of its time that was service. The more was queueing, the less its spread says of the work. */
export function atStation(step: Visit, station: string, factor: number, calm: number, usual = 1): Visit {
  const variability = calm * (step.variability ?? 1) + (1 - calm) * usual;
  return Object.assign({}, step, { visit: station, serviceTime: factor * step.serviceTime, variability });
}

function besideLongestCall(flow: FittedStep[], work: Visit[], local: ReadonlySet<string>): FittedStep[] {
  if (work.length === 0) return flow;
  let longest: { step: FittedStep; runs: number; time: number } | undefined;
  walkSteps(flow, (step, { runs, isBackground }) => {
    const isPlain = step.times === undefined && step.copies === undefined && step.probability === undefined;
    if (isBackground || runs < LEAST_RUNS || !isPlain || !(step.parallel ?? step.visit)) return;
    const demands = demandsOf([step]);
    const time = runs * sum([...demands], ([station, seconds]) => (local.has(station) ? -seconds : seconds));
    if (time > (longest?.time ?? 0)) longest = { step, runs, time };
  });
  if (!longest) return [...flow, ...work];

  const { step: call } = longest;
  // A hold that only some requests take has its steps twice over.
  let runs = 0;
  walkSteps(flow, (step, context) => (runs += step === call ? context.runs : 0));
  const branch = { steps: work.map((visit) => ({ ...visit, serviceTime: visit.serviceTime / runs })) };
  return mapSteps(flow, (step, _, original) =>
    original === call ? { parallel: [...(step.parallel ?? [step]), branch] } : step,
  );
}
