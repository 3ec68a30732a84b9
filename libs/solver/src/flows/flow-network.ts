/** A model with flows, built for solving. */
import { within, type Model, type Station, type Workload } from '@kneepoint/model';
import type { Unknown } from '../fixed-point/unknown';
import { loadDependentStation } from '../network/demands';
import { withoutCollapse } from '../network/retrograde';
import { clamp, ratio, sum } from '../numerics/basics';
import { Flow } from './build-flow';
import type { Claim } from './parts/claims';
import type { Contention } from './parts/contention';
import { Resource, Source, type Queue } from './resources';
import { routedSteps } from './routed-steps';
import { mostJobs, sendersIn, type Senders } from './senders';

export class FlowNetwork {
  readonly stations: Resource[];
  /** Caps count as pools. */
  readonly pools: Resource[];
  readonly flows: Flow[];
  /** The pools that are held, each before any that is taken inside it. */
  readonly nestedPools: Resource[];
  /** Every queue that has work. */
  readonly queues: Queue[] = [];
  readonly contentions: Contention[] = [];
  /** All that is solved for. */
  readonly unknowns: Unknown[];
  readonly arrivalVariability: number;
  private readonly senders: Map<Resource, Senders>;

  constructor(model: Model, workloads: readonly Workload[]) {
    const { pools = [], caps = [], arrivalVariability = 1 } = model;
    const isOpen = workloads.every(({ users }) => users === undefined);
    this.arrivalVariability = arrivalVariability;
    this.stations = workloads[0]!.stations.map((station, index) => {
      const listed = workloads.find(({ stations }) => stations[index]!.serviceTimes)?.stations[index];
      return stationResource(listed ?? station, isOpen && pools.length + caps.length === 0);
    });
    this.pools = [
      ...pools.map(({ name, size, replicas }) => new Resource(name, 'pool', size, replicas)),
      ...caps.map(({ name, limit }) => new Resource(name, 'pool', limit, 1)),
    ];
    const resources = new Map([...this.stations, ...this.pools].map((each) => [each.name, each]));
    this.flows = workloads.map((load, index) => {
      const steps = load.flow ?? within(['classes', index], () => routedSteps(load, caps));
      return new Flow(new Source(index), load, steps, resources);
    });
    for (const { forks } of this.flows) for (const { fork } of forks) this.contentions.push(...fork.contentions);
    for (const { claims } of this.flows) for (const claim of claims) addWork(claim);
    for (const { queues } of resources.values())
      for (const queue of queues) if (queue.uses.some(({ work }) => work > 0)) this.queues.push(queue);
    this.nestedPools = outermostFirst(this.pools.filter(({ queues }) => this.queues.includes(queues[0]!)));
    this.unknowns = this.unknownsWith(this.queues);
    this.senders = sendersIn(this.flows);
    this.measureMix();
  }

  /** Closed classes as given, or with other numbers of users; open ones at their rates. */
  setLoad(users: readonly (number | undefined)[] = this.flows.map(({ load }) => load.users)): void {
    this.flows.forEach(({ source, load }, index) => {
      source.users = users[index];
      source.thinkTime = load.users === undefined ? 0 : load.thinkTime;
      source.rate = load.arrivalRate ?? 0;
    });
    this.findExposure();
  }

  /** Every class at a given rate, whatever its response. */
  setRates(rates: readonly number[]): void {
    this.setLoad(rates.map(() => undefined));
    this.flows.forEach(({ source }, index) => (source.rate = rates[index]!));
  }

  /** Those of these queues, and of every pool and fork. */
  unknownsWith(queues: readonly Queue[]): Unknown[] {
    const unknowns: Unknown[] = [];
    for (const { uses, gap, dispersion } of queues) {
      for (const { wait } of uses) unknowns.push(wait);
      unknowns.push(gap, dispersion);
    }
    for (const pool of this.nestedPools)
      if (pool.inside.length > 0) for (const { lined } of pool.queues) unknowns.push(lined);
    for (const { crowding, overrun } of this.contentions) unknowns.push(crowding, overrun);
    return unknowns;
  }

  /** Nobody waits for a resource that has a server for every job that its users and pools can send. */
  private findExposure(): void {
    for (const [resource, { byUsers, byPools, isAllHeld }] of this.senders) {
      if (resource.speeds) continue;
      const held = mostJobs(byPools);
      for (const queue of resource.queues) {
        queue.exposure = clamp(Math.min(mostJobs(byUsers), held) - resource.servers, 0, 1);
        if (isAllHeld) queue.mostWaiting = Math.max(0, held - resource.servers);
      }
    }
  }

  /** What depends on the mix of classes but little on the load is measured once, as if nobody waited. */
  private measureMix(): void {
    const totals = new Map<Resource, { rate: number; load: number; batch: number; later: number }>();
    const rates = this.flows.map(({ load, root }) => unqueuedRate(load, root.mean));
    this.flows.forEach(({ claims }, index) => {
      for (const { resource, runs, service, batch, later } of claims) {
        const total = totals.get(resource) ?? { rate: 0, load: 0, batch: 0, later: 0 };
        totals.set(resource, total);
        total.rate += rates[index]! * runs;
        total.later += rates[index]! * runs * later;
        total.load += rates[index]! * runs * service;
        total.batch += rates[index]! * runs * service * batch;
      }
    });
    for (const queue of this.queues) {
      const { rate, load, batch, later } = totals.get(queue.resource)!;
      queue.batch = batch / load;
      queue.later = (queue.share * later) / rate;
      const scale = (queue.resource.kind === 'shared' ? 1 : load / rate) / queue.resource.servers;
      for (const unknown of [queue.gap, queue.dispersion, ...queue.uses.map(({ wait }) => wait)]) unknown.scale = scale;
    }
    this.flows.forEach(({ forks }, index) => {
      for (const { fork, runs } of forks) {
        for (const { demands } of fork.branches) {
          for (const demand of demands) {
            const work = sum(demand.rivals, (rival) => rival.branch.copies * rival.work);
            demand.feed = ratio(rates[index]! * runs * work, totals.get(demand.resource)!.load);
          }
        }
      }
    });
  }
}

export function unqueuedRate(load: Workload, responseTime: number): number {
  return load.users === undefined ? load.arrivalRate : load.users / (load.thinkTime + responseTime);
}

export function addWork({ uses, runs, service, serviceVariance }: Claim): void {
  for (const use of uses) {
    use.visits += runs;
    use.work += runs * service;
    use.squares += runs * (service * service + serviceVariance);
  }
}

function stationResource(station: Station, canCollapse: boolean): Resource {
  const { name, servers = 1, serviceTimes, discipline, replicas } = station;
  if (servers === 'infinite') return new Resource(name, 'delay', Infinity, replicas);
  if (!serviceTimes)
    return new Resource(name, discipline === 'processor-sharing' ? 'shared' : 'in-turn', servers, replicas);

  const given = loadDependentStation(serviceTimes);
  const solved = canCollapse ? withoutCollapse(given) : given;
  const times = serviceTimes.map((_, ahead) => solved.demandAt(ahead + 1));
  const shortest = times.reduce((least, time, ahead) => Math.min(least, time * (ahead + 1)), Infinity);
  const speeds = times.map((time) => shortest / time);
  const fastest = speeds.reduce((most, speed) => Math.max(most, speed), 1);
  const resource = new Resource(name, 'shared', fastest, replicas);
  resource.speeds = speeds;
  resource.quickest = shortest / serviceTimes[0]!;
  return resource;
}

/** Caps never nest and pools have no circles, so a pool has more pools around it than any that is around it. */
function outermostFirst(pools: Resource[]): Resource[] {
  const depths = new Map<Resource, number>();
  const depthOf = (pool: Resource): number => {
    const around = pool.queues[0]!.pools.map(({ group }) => group as Resource);
    const depth = depths.get(pool) ?? 1 + Math.max(0, ...around.map(depthOf));
    depths.set(pool, depth);
    return depth;
  };
  return pools.toSorted((left, right) => depthOf(left) - depthOf(right));
}
