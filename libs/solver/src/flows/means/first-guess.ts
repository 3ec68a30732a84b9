/** Past saturation, the users who are not needed to keep up the limit's rates all stand in line. This places them. */
import { highest, ratio, sum } from '../../numerics/basics';
import type { FlowNetwork } from '../flow-network';
import type { Presence, Queue, Resource } from '../resources';
import { measure } from './measure';

/** From the waits near the limit, at which the classes have these `rates` and the line begins to grow at `full`. */
export function placeSpareUsers(network: FlowNetwork, rates: readonly number[], full: Queue): void {
  network.setRates(rates);
  for (let queue: Queue | undefined = full; queue;) {
    measure(network);
    const spare = sum(network.flows, ({ load, root, source }) =>
      load.users === undefined ? 0 : load.users - source.rate * (load.thinkTime + root.mean),
    );
    const { weight, resource, uses } = queue;
    const exposure = sum(uses, ({ source, presences, work, visits }) =>
      presences[0] ? weight * source.rate * (resource.kind === 'shared' ? work : visits) : 0,
    );
    const wanted = ratio(Math.max(0, spare), exposure);

    // The line grows until a pool around it is full, and the rest wait for that.
    const around: Presence | undefined =
      queue.pools.length > 0 ? highest(queue.pools, (each) => -roomIn(each)) : undefined;
    const added: number = Math.min(wanted, around ? roomIn(around) : Infinity);
    for (const { wait } of uses) wait.value += added;
    if (added > 0) queue.lined.value = 1;
    queue = around && added < wanted ? busiestOf(around) : undefined;
  }
}

/** The same for the line of a pool that an open load keeps this share of the way to its limit. */
export function placeOpenLine(network: FlowNetwork, rates: readonly number[], full: Queue, share: number): void {
  network.setRates(rates);
  measure(network);
  const { uses, lined, load, rate, resource } = full;
  lined.value = share;
  for (const { wait } of uses) wait.value = load / rate / resource.servers / (1 - share);
}

function busiestOf({ group }: Presence): Queue {
  return highest((group as Resource).queues, ({ share }) => share);
}

/** The further wait at a queue that fills a pool around it. */
function roomIn(presence: Presence): number {
  const { resource, load, share } = busiestOf(presence);
  return presence.exposure > 0 ? Math.max(0, resource.servers - load) / (share * presence.exposure) : Infinity;
}
