/** Finds the waits that cause the very loads which cause them. */
import { ratio } from '../../numerics/basics';
import { findFixedPoint } from '../../fixed-point/find-fixed-point';
import type { FlowNetwork } from '../flow-network';
import type { Queue } from '../resources';
import { findAbsence } from './absence';
import { NO_HOLDERS, displaceHolders, measureHolders, measureRestraint } from './holders';
import { measure } from './measure';
import { setWaitTargets } from './waits';

/** At the load that is set, and from the waits as they stand. Returns the error left. */
export function findEquilibrium(network: FlowNetwork): number {
  return findFixedPoint(network.unknowns, () => setTargets(network));
}

export function clearWaits(network: FlowNetwork): void {
  for (const unknown of network.unknowns) unknown.value = 0;
}

export function setTargets(network: FlowNetwork): void {
  measure(network);
  findAbsence(network);
  const rivals = rivalsAmong(network.queues);
  const arrivalsAt = (queue: Queue): number =>
    1 + (network.arrivalVariability - 1) * Math.min(1, ratio(queue.rate, network.flows[0]!.source.rate));
  for (const pool of network.nestedPools) measureRestraint(pool);
  for (const pool of network.nestedPools) {
    const holders = measureHolders(pool);
    for (const queue of pool.queues) setWaitTargets(queue, holders, arrivalsAt(queue), rivals);
    displaceHolders(pool, holders);
  }
  for (const queue of network.queues)
    if (queue.resource.kind !== 'pool') setWaitTargets(queue, NO_HOLDERS, arrivalsAt(queue), rivals);
  for (const contention of network.contentions) contention.setTargets();
}

/** About how many queues hold users back alike. If each corrected for it alone, together they would overshoot. */
function rivalsAmong(queues: readonly Queue[]): number {
  let total = 0;
  let squares = 0;
  for (const { feedback } of queues) {
    total += feedback;
    squares += feedback * feedback;
  }
  return ratio(total * total, squares);
}
