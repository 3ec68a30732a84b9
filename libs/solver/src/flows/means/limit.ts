/** How far some classes can grow in proportion before a station or a pool is full. */
import { highest, ratio, sum } from '../../numerics/basics';
import { findFixedPoint } from '../../fixed-point/find-fixed-point';
import { Unknown } from '../../fixed-point/unknown';
import type { FlowNetwork } from '../flow-network';
import type { Queue } from '../resources';
import { setTargets } from './equilibrium';

/** A station's wait is followed up to this share of its capacity. */
const NEARLY_FULL = 0.99;

/** A pool fills whenever something inside it does. If that is this busy, a larger pool would gain little. */
const FULL_ANYWAY = 0.85;

/** No load at all would pass for an answer, so the search is kept above this share of the limit without waits. */
const LEAST_SHARE = 1e-6;

export interface Limit {
  /** The multiple of the growing rates that can be passed. Infinity if there is no limit. */
  scale: number;
  bottleneck: Queue | undefined;
  /** Where the line grows beyond it: the bottleneck, or a pool around that. */
  line?: Queue | undefined;
}

/**
 * Each class's rate is its entry in `fixed` and a multiple of that in `growing`. The waits must be those of no load,
 * and are left near those of the limit.
 */
export function findLimit(network: FlowNetwork, growing: readonly number[], fixed: readonly number[]): Limit {
  const loadAt = (queue: Queue, rates: readonly number[]): number =>
    queue.share * sum(queue.uses, (use) => rates[use.source.position]! * use.work);
  const roomAt = (queue: Queue): number => {
    const { servers, speeds } = queue.resource;
    const load = loadAt(queue, growing);
    return load > 0 ? Math.max(0, (speeds?.at(-1) ?? servers) - loadAt(queue, fixed)) / load : Infinity;
  };
  const tightestOf = (queues: Queue[]): Limit => {
    const bottleneck = queues.length > 0 ? highest(queues, (queue) => -roomAt(queue)) : undefined;
    const scale = bottleneck ? roomAt(bottleneck) : Infinity;
    return { scale, bottleneck: scale < Infinity ? bottleneck : undefined };
  };
  const isLayered = ({ resource }: Queue): boolean => resource.inside.length > 0;
  const unloaded = tightestOf(network.queues);
  const layered = network.queues.filter(isLayered);
  if (layered.length === 0 || !(unloaded.scale > 0 && unloaded.scale < Infinity)) return unloaded;

  const plain = tightestOf(network.queues.filter((queue) => !isLayered(queue)));
  const scale = new Unknown();
  scale.scale = unloaded.scale / 1000;
  scale.value = 0.8 * unloaded.scale;
  const reachOf = (queue: Queue): number => {
    const growingShare = ratio(scale.value * loadAt(queue, growing), queue.load);
    return 1 + (1 / queue.pressure - 1) / Math.max(0.05, growingShare);
  };
  const reach = (): number => scale.value * Math.min(...layered.map(reachOf));

  // The line at a queue that is inside no pool has no bearing on any limit.
  const inner = network.queues.filter(({ pools }) => pools.length > 0);
  for (const queue of network.queues) queue.isFollowed = queue.pools.length > 0;
  network.setRates(fixed);
  findFixedPoint([scale, ...network.unknownsWith(inner)], () => {
    for (const { source } of network.flows)
      source.rate = fixed[source.position]! + scale.value * growing[source.position]!;
    setTargets(network);
    const wanted = Math.sqrt(scale.value * Math.max(reach(), scale.value / 4));
    scale.target = Math.min(NEARLY_FULL * plain.scale, Math.max(LEAST_SHARE * unloaded.scale, wanted));
  });
  for (const queue of network.queues) queue.isFollowed = true;
  const fullest = highest(layered, (queue) => -reachOf(queue));
  return plain.scale <= reach() ? plain : { scale: reach(), bottleneck: causeOf(fullest), line: fullest };
}

function causeOf(queue: Queue): Queue {
  const inside = queue.resource.inside.map((presence) => presence.queue);
  if (inside.length === 0) return queue;
  const busiest = highest(inside, ({ pressure }) => pressure);
  return busiest.pressure >= FULL_ANYWAY ? causeOf(busiest) : queue;
}
