/**
 * The second half of a pass: the wait that the loads imply at one queue. An arrival waits for the line that it finds
 * and, if every server is busy, for one to come free. With Poisson arrivals that is the formula of Pollaczek and
 * Khinchin, or Erlang's. In a closed network the line is shorter by the arrival's own absence.
 */
import { clamp, ratio } from '../../numerics/basics';
import type { Queue, Use } from '../resources';
import { allBusy, type Busy, type Occupation } from './all-busy';
import type { Holders } from './holders';
import { companyAt } from './load-dependent';
import { crowdPerChance } from './measure';

/** Keeps ratios of chances and waits finite where both vanish. */
const RARE = 1e-6;

/** What the uses of a queue find, on average. */
interface Found {
  wait: number;
  full: number;
  drop: number;
  relief: number;
  /** The time between completions while every server is busy, in the unit of a wait. */
  interval: number;
  /** What is left of that when a job arrives, as a share of it. */
  residual: number;
}

export function setWaitTargets(queue: Queue, holders: Holders, arrivalVariability: number, rivals: number): void {
  const found = queue.resource.speeds
    ? loadDependentWaits(queue, queue.resource.speeds)
    : serverWaits(queue, holders, arrivalVariability);
  queue.full = found.full;
  queue.othersLoad = queue.load * Math.max(0, 1 - found.drop);

  // A longer wait lengthens the line, and so the next target. This takes all those steps at once.
  const jobs = 1 + queue.wait / found.interval;
  const steepness = 1 + ratio(holders.growth, queue.load * queue.count);
  const slack =
    Math.abs(1 - queue.pressure) +
    Math.min(1, rivals * queue.feedback) * steepness +
    queue.throttle * found.residual +
    Math.abs(found.relief) / jobs;
  const gain = queue.resource.speeds ? 1 : 1 / clamp(slack, Math.min(1, found.residual / 2) / jobs, 30);
  // Pools can keep a line shorter than its load alone would make it.
  const longest = queue.mostWaiting * found.interval * Math.max(1, found.residual);
  let nextWait = 0;
  for (const { wait, weight } of queue.uses) {
    wait.target = Math.min(longest, wait.target + (gain - 1) * (found.wait - queue.wait));
    nextWait += weight * Math.max(0, wait.target);
  }
  setSpreadTargets(queue, nextWait, found, holders.hidden);
}

function serverWaits(queue: Queue, holders: Holders, arrivalVariability: number): Found {
  const { load, resource, crowd } = queue;
  const { servers } = resource;
  const batch = Math.min(queue.batch, servers);
  let drop = 0;
  for (const use of queue.uses) drop += use.weight * use.drop;
  const heldOnArrival = Math.max(0, load - drop * (load + holders.absence / queue.count));
  const usualInterval = (resource.kind === 'shared' ? 1 : load / queue.rate) / servers;

  // A pool's holds are longest when it is full, and it is then that they set the pace of its line.
  const room = servers - batch - heldOnArrival;
  const stretch = 1 + holders.slowing * Math.max(0, room + batch * queue.lined.value);
  const innerShare = servers > 1 ? clamp((holders.slowing * servers) / stretch, 0, 1) : 0;
  const residual = innerShare + (1 - innerShare) * afterRevisits(queue, residualAt(queue, arrivalVariability));
  const burstiness = residual + holders.drift + crowdPerChance(queue, crowd, queue.usualChance);
  const { lined, idle } = findChances(queue, holders.hidden, {
    utilization: load / servers,
    finiteness: 0,
    slowing: holders.slowing * batch,
    usualShare: (heldOnArrival - batch * queue.lined.value) / servers,
    line: queue.isFollowed ? queue.wait / (usualInterval * stretch * burstiness) : undefined,
  });
  queue.lined.target = lined;
  // The surplus is nil but for the approximations, and keeps a full pool's holders equal to its size.
  const surplus = Math.max(-heldOnArrival / 2, heldOnArrival - servers * (1 - idle));
  const displaced = Math.min(1, lined) * (1 + surplus / batch);
  queue.displaced = queue.isFollowed ? Math.min(1, lined) : displaced;
  const whenFull = 1 + holders.slowing * Math.max(0, room + batch * displaced);
  queue.pressure = (load * whenFull) / servers;

  const interval = usualInterval * whenFull;
  const found = { wait: 0, full: 0, drop, relief: 0, interval, residual };
  for (const use of queue.uses) {
    const others = crowdPerChance(queue, crowd * Math.max(0, 1 - use.drop), use.full);
    const drive = (residual + holders.drift + others) * (use.full - use.relief);
    use.wait.target = queue.exposure > 0 ? Math.max(0, queue.pressure * queue.wait + interval * drive) : 0;
    addTo(found, use);
  }
  return found;
}

/** Sets each use's chance of finding every server busy. A batch counts as one job, among fewer servers. */
function findChances(queue: Queue, hidden: number, occupation: Occupation): { lined: number; idle: number } {
  const servers = Math.max(1, queue.resource.servers / queue.batch);
  const mean = { lined: 0, idle: 0 };
  let busy: Busy | undefined;
  for (const use of queue.uses) {
    const finiteness = use.drop / Math.max(1e-9, 1 - use.drop * hidden);
    if (!busy || finiteness !== occupation.finiteness) {
      occupation.finiteness = finiteness;
      busy = allBusy(servers, occupation);
    }
    use.full = queue.exposure * busy.chance;
    mean.lined += use.weight * queue.exposure * busy.lined;
    mean.idle += use.weight * busy.idle;
  }
  return mean;
}

function addTo(found: Found, use: Use): void {
  const { weight, full } = use;
  found.wait += weight * use.wait.target;
  found.full += weight * full;
  found.relief += weight * use.relief;
}

/** Requests that come back take turns, as under processor sharing, where the variability of service does not matter. */
function afterRevisits({ later, usualChance }: Queue, residual: number): number {
  return 1 + (residual - 1) / (1 + (later * (1 + usualChance)) / 2);
}

/** Kimura's interpolation between exponential and constant service, with Cosmetatos's value for the latter. */
function residualAt({ resource, variability, load }: Queue, arrivalVariability: number): number {
  const { servers, kind } = resource;
  if (kind === 'shared') return Math.max(0.05, 1 + (arrivalVariability - 1) / (1 + variability));
  const heavy = Math.max(0.02, (arrivalVariability + variability) / 2);
  if (servers === 1) return heavy;
  const excess = (Math.max(0, servers - load) * (Math.sqrt(4 + 5 * servers) - 2)) / (16 * load * servers);
  const constant = 1 + ((servers - 1) * excess) / (1 + (servers + 1) * excess);
  return heavy / (variability + (1 - variability) / constant);
}

function loadDependentWaits(queue: Queue, speeds: number[]): Found {
  const { load, resource } = queue;
  const jobs = load * (1 + queue.wait);
  const found = { wait: 0, full: 0, drop: 0, relief: 0, interval: 1 / speeds.at(-1)!, residual: 1 };
  queue.pressure = load / speeds.at(-1)!;
  queue.occupied = 0;
  for (const use of queue.uses) {
    const drop = Math.max(0, use.drop);
    const restraint = drop / Math.max(1e-3 * drop, 1 - drop * load - use.relief, 1e-300);
    const company = companyAt(speeds, resource.servers, load, jobs, restraint);
    use.wait.target = Math.max(0, company.stretch - 1);
    use.full = company.full;
    addTo(found, use);
    found.drop += use.weight * drop;
    queue.occupied += use.weight * load * company.occupation;
  }
  return found;
}

/**
 * A wait is the sum of the services ahead. Their number is geometric in an open queue, and steadier in a closed one.
 * Each target here follows from the one before it, and not from its old value, which would cost a pass each.
 */
function setSpreadTargets(queue: Queue, wait: number, found: Found, hidden: number): void {
  const { full, drop, relief, interval, residual } = found;
  const chance = clamp(full, 0, 1);
  const gap = ((wait + RARE * residual * interval) * (1 - chance)) / (chance + RARE);
  // The bound matters only on the way to the answer, where a long line can stand at a queue that is far from full.
  queue.gap.target = Math.min(
    gap,
    4 *
      interval *
      (residual + queue.batch) *
      (1 + (queue.resource.inside.length > 0 ? queue.resource.servers : Math.sqrt(queue.resource.servers))),
  );

  const ahead = (wait + queue.gap.target) / interval;
  const openVariance = ahead * Math.max(0, ahead - residual);
  const elsewhere = Math.max(0, 1 - relief - drop * (queue.load / queue.batch + hidden));
  const room = residual * ratio(elsewhere, drop) * queue.batch ** 2;
  const countVariance = drop > 0 ? ratio(openVariance * room, openVariance + room) : openVariance;
  const isShared = queue.resource.kind === 'shared';
  // Service that is shared sees the company change while it lasts, and has no turn to wait for.
  const ofServices = isShared ? 0 : Math.max(2 * residual - 1, (residual * residual) / (ahead + residual));
  const dispersion = queue.gap.target + interval * (ratio(countVariance, ahead) + ofServices);
  queue.dispersion.target = isShared ? (dispersion * (1 + chance)) / 2 : dispersion;
}
