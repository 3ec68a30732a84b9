/** The first half of a pass: from the waits to each class's response and rate, and so to the load on each queue. */
import { ratio } from '../../numerics/basics';
import type { Flow } from '../build-flow';
import { addWork, type FlowNetwork } from '../flow-network';
import { follow, refresh, type Follower, type Stop } from '../parts/part';
import type { Queue } from '../resources';

class Exposer implements Follower {
  readonly skipsFixed = true;
  level = 0;

  meet(stop: Stop, weight: number): void {
    stop.expose(weight, this.level);
  }
}

export function measure(network: FlowNetwork): void {
  for (const { uses, resource } of network.queues) {
    for (const use of uses) {
      for (let level = 0; level < use.exposures.length; level++) use.exposures[level] = 0;
      use.crowding = 0;
      use.crowdingWork = 0;
      if (resource.kind !== 'pool') continue;
      use.visits = 0;
      use.work = 0;
      use.squares = 0;
    }
  }
  for (const flow of network.flows) measureFlow(flow);
  for (const queue of network.queues) measureQueue(queue);
}

function measureFlow({ root, source, backgrounds, holds, crowded }: Flow): void {
  const exposer = new Exposer();
  refresh(root);
  follow(root, 1, exposer);
  if (source.users !== undefined) source.rate = source.users / (source.thinkTime + root.mean);
  for (const { part, runs } of backgrounds) {
    refresh(part);
    follow(part, runs, exposer);
  }
  for (const hold of holds) {
    exposer.level = hold.level;
    follow(hold.body, hold.runs, exposer);
    addWork(hold);
  }
  for (const { uses, runs, crowding, service } of crowded) {
    for (const use of uses) {
      use.crowding += runs * crowding * service;
      use.crowdingWork += runs * crowding * service * service;
    }
  }
}

function measureQueue(queue: Queue): void {
  const { share, resource } = queue;
  const isShared = resource.kind === 'shared';
  let rate = 0;
  let load = 0;
  let squares = 0;
  let crowd = 0;
  for (const use of queue.uses) {
    const { source } = use;
    rate += source.rate * use.visits;
    load += source.rate * use.work;
    squares += source.rate * use.squares;
    crowd += source.rate * (isShared ? use.crowding : use.crowdingWork);
  }
  queue.rate = share * rate;
  queue.load = share * load;
  queue.variability = Math.max(0, ratio(squares * rate, load * load) - 1);
  queue.crowd = share * (isShared ? crowd : ratio(crowd * rate, load));
  queue.restraint = 0;
  queue.throttle = 0;
  for (const use of queue.uses) {
    use.weight = use.source.rate * (isShared ? ratio(use.work, load) : ratio(use.visits, rate));
    use.drop = 0;
    use.relief = 0;
  }
  measureLines(queue);

  // These hold for an open queue. They are written in terms of the wait, which stays finite when a closed one is full.
  const ahead = queue.wait + queue.gap.value;
  const full = queue.usualChance;
  const residual = (isShared ? 1 : (1 + queue.variability) / 2) + crowdPerChance(queue, queue.crowd, full);
  const behind = ((isShared ? queue.load : queue.rate) * ahead) / residual;
  const utilization = Math.min(1.5, queue.load / resource.servers);
  queue.compression = ratio(utilization * (1 + behind), Math.max(behind, utilization / 2));
  queue.elasticity =
    Math.max(0, resource.servers - queue.load) / Math.min(queue.batch, resource.servers) + (2 - full) * behind;
}

/** The jobs that wait behind their own request's, while every server is busy. It cannot be many more than a batch. */
export function crowdPerChance({ batch }: Queue, crowd: number, full: number): number {
  return crowd > 0 ? crowd / Math.max(full, crowd / (2 * batch)) : 0;
}

function measureLines(queue: Queue): void {
  for (const presence of queue.presences) {
    presence.load = 0;
    presence.line = 0;
    presence.exposure = 0;
    presence.share = 0;
  }
  let meanWait = 0;
  let exposure = 0;
  for (const { source, wait, exposures, presences, weight, work } of queue.uses) {
    const rate = queue.weight * source.rate;
    meanWait += weight * wait.value;
    exposure += rate * exposures[0]!;
    for (let level = 0; level < presences.length; level++) {
      const presence = presences[level];
      if (!presence) continue;
      presence.load += rate * work;
      presence.exposure += rate * exposures[level]!;
      presence.line += rate * exposures[level]! * wait.value;
      presence.share += weight;
    }
  }
  queue.wait = meanWait;
  queue.line = (exposure * meanWait) / queue.count;
}
