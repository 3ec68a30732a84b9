/** Works out, when a fork is built, which of its branches meet at each resource, and how far apart they get there. */
import { ratio, sum } from '../../numerics/basics';
import type { Resource } from '../resources';
import { Claim, Hold } from './claims';
import { Contention, Demand } from './contention';
import { Fork, type Branch } from './fork';
import type { Part } from './part';
import { Choice, Repeat, Sequence } from './series';

/** `claims` has a list for each branch. `runs` are the fork's, for each interaction. */
export function findContention(fork: Fork, claims: Claim[][], runs: number): void {
  const byResource = new Map<Resource, Demand[]>();
  fork.branches.forEach((branch, index) => {
    for (const claim of claims[index]!) {
      const demand = demandOf(branch, claim.resource, byResource);
      const own = claim.runs / (runs * branch.copies);
      demand.claims.push({ claim, runs: own, turns: own / claim.batch });
    }
  });
  const inside = new Set<Claim>();
  for (const own of claims) for (const claim of own) inside.add(claim);
  for (const [resource, demands] of byResource) {
    if (demands.length > 1 || demands[0]!.branch.copies > 1)
      fork.contentions.push(contentionAt(resource, demands, inside));
  }
}

function demandOf(branch: Branch, resource: Resource, byResource: Map<Resource, Demand[]>): Demand {
  const rivals = byResource.get(resource) ?? [];
  byResource.set(resource, rivals);
  if (rivals.at(-1)?.branch === branch) return rivals.at(-1)!;
  const demand = new Demand(branch, resource);
  demand.rivals = rivals;
  rivals.push(demand);
  branch.demands.push(demand);
  return demand;
}

function contentionAt(resource: Resource, demands: Demand[], inside: Set<Claim>): Contention {
  const claims = demands.flatMap((demand) => demand.claims.map(({ claim }) => claim));
  const work = sum(claims, (claim) => claim.runs * claim.service);
  const batch = Math.max(
    1,
    ratio(
      sum(claims, (claim) => claim.runs * claim.service * claim.batch),
      work,
    ),
  );
  const pools = new Set(claims.map(({ holder }) => (holder && inside.has(holder) ? holder.resource : undefined)));
  const tokens = sum([...pools], (pool) => (pool ? pool.servers * pool.shares.length : Infinity));
  const inEachHold = Math.max(
    1,
    ratio(
      sum(claims, (claim) => claim.runs * claim.service * claim.batchInHold),
      work,
    ),
  );
  const most = Math.max(1, (tokens * inEachHold) / batch);
  const contention = new Contention(resource, demands, Math.min(batch, resource.servers), most);

  const timings = demands.map((demand) =>
    Object.assign(timingOf(demand.branch.part, resource), { copies: demand.branch.copies }),
  );
  demands.forEach((demand, index) => (demand.chance = 1 - timings[index]!.miss || 1));
  const total = sum(timings, (each) => each.copies * each.work);
  const average = (valueOf: (timing: Timing) => number): number =>
    ratio(
      sum(timings, (each) => each.copies * each.work * valueOf(each)),
      total,
    );
  const lead = average((each) => each.lead);
  contention.stagger = Math.sqrt(average((each) => each.leadVariance + (each.lead - lead) ** 2));
  contention.scatter = Math.sqrt(average((each) => each.variance));

  const { count, service, spread, together } = contention.measure();
  contention.usualService = service;
  contention.turnDispersion = (service * spread * spread) / resource.servers;
  contention.overrun.scale = service || 1;
  const width = sum(demands, ({ branch, claims: own }) => {
    return Math.ceil(branch.copies) * own.reduce((widest, { claim }) => Math.max(widest, claim.width), 1);
  });
  for (const claim of claims) {
    claim.crowdings.push({ crowding: contention.crowding, factor: claim.batch / contention.lanes });
    claim.width = width;
    claim.batch *= 1 + together * (Math.min(count, most) - 1);
  }
  return contention;
}

/** A part's time away from one resource, when nobody waits, and how much of that comes before its work there. */
interface Timing {
  mean: number;
  variance: number;
  work: number;
  /** The chance that it never comes there. */
  miss: number;
  lead: number;
  leadVariance: number;
}

function timingOf(part: Part, resource: Resource): Timing {
  if (part instanceof Claim && part.resource === resource)
    return { mean: 0, variance: 0, work: part.service, miss: 0, lead: 0, leadVariance: 0 };
  if (part instanceof Hold) return timingOf(part.body, resource);
  if (part instanceof Sequence) return inSequence(part.parts.map((each) => timingOf(each, resource)));
  if (part instanceof Repeat) return repeated(timingOf(part.part, resource), part);
  if (part instanceof Choice)
    return mixed(
      part.options.map(({ part: each, chance }) => Object.assign(timingOf(each, resource), { weight: chance })),
    );
  const whole = { mean: part.mean, variance: part.variance, work: 0, miss: 1, lead: 0, leadVariance: 0 };
  if (!(part instanceof Fork)) return whole;
  const branches = part.branches.map(({ part: each, copies }) =>
    Object.assign(timingOf(each, resource), { weight: copies }),
  );
  const copies = sum(branches, ({ weight }) => weight);
  const typical = mixed(branches.map((each) => ({ ...each, weight: each.weight / copies })));
  const miss = branches.reduce((product, each) => product * each.miss ** each.weight, 1);
  return typical.work > 0 ? { ...typical, work: copies * typical.work, miss } : whole;
}

function inSequence(timings: Timing[]): Timing {
  const total = { mean: 0, variance: 0, work: 0, miss: 1, lead: 0, leadVariance: 0 };
  for (const { mean, variance, work, miss, lead, leadVariance } of timings) {
    total.miss *= miss;
    total.lead += work * (total.mean + lead);
    total.leadVariance += work * (total.variance + leadVariance);
    total.work += work;
    total.mean += mean;
    total.variance += variance;
  }
  return { ...total, lead: ratio(total.lead, total.work), leadVariance: ratio(total.leadVariance, total.work) };
}

function repeated(
  { mean, variance, work, miss, lead, leadVariance }: Timing,
  { times, countVariance }: Repeat,
): Timing {
  const earlier = Math.max(0, times - 1) / 2;
  return {
    mean: times * mean,
    variance: times * variance + countVariance * mean * mean,
    work: times * work,
    miss: miss ** Math.floor(times) * (1 - (times % 1) * (1 - miss)),
    lead: lead + earlier * mean,
    leadVariance: leadVariance + earlier * variance,
  };
}

function mixed(options: (Timing & { weight: number })[]): Timing {
  const mean = sum(options, (each) => each.weight * each.mean);
  const work = sum(options, (each) => each.weight * each.work);
  const byWork = (valueOf: (timing: Timing) => number): number =>
    ratio(
      sum(options, (each) => each.weight * each.work * valueOf(each)),
      work,
    );
  const lead = byWork((each) => each.lead);
  return {
    mean,
    variance: sum(options, (each) => each.weight * (each.variance + (each.mean - mean) ** 2)),
    work,
    miss: sum(options, (each) => each.weight * each.miss),
    lead,
    leadVariance: byWork((each) => each.leadVariance + (each.lead - lead) ** 2),
  };
}
