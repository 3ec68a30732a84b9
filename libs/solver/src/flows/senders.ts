/** Who can send jobs to each resource, and how many at once. */
import { sum } from '../numerics/basics';
import type { Flow } from './build-flow';
import { Resource, type Source } from './resources';

/** A class or a pool, and the most jobs that each of its users or tokens can have there. */
interface Sender {
  group: Source | Resource;
  width: number;
}

export interface Senders {
  byUsers: Sender[];
  /** The same, but for the claims that are made under a pool, which count as that pool's. */
  byPools: Sender[];
  isAllHeld: boolean;
}

export function sendersIn(flows: readonly Flow[]): Map<Resource, Senders> {
  const all = new Map<Resource, Senders>();
  for (const { claims, source } of flows) {
    for (const { resource, uses, width, holder, widthInHold } of claims) {
      if (uses.length === 0) continue;
      const senders = all.get(resource) ?? { byUsers: [], byPools: [], isAllHeld: true };
      all.set(resource, senders);
      // Nobody waits for background work, so any amount of it may be under way.
      const fromUser = uses[0]!.presences[0] ? width : Infinity;
      widen(senders.byUsers, source, fromUser);
      widen(senders.byPools, holder?.resource ?? source, holder ? widthInHold : fromUser);
      if (!holder) senders.isAllHeld = false;
    }
  }
  return all;
}

/** At the load that is set. */
export function mostJobs(senders: readonly Sender[]): number {
  return sum(senders, ({ group, width }) => {
    if (group instanceof Resource) return width * group.servers * group.shares.length;
    return width === Infinity ? width : width * (group.users ?? Infinity);
  });
}

function widen(senders: Sender[], group: Sender['group'], width: number): void {
  const known = senders.find((each) => each.group === group);
  if (known) known.width = Math.max(known.width, width);
  else senders.push({ group, width });
}
