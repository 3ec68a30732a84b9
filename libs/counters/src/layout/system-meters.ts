/**
 * Chooses and names the resources of one system. A service's processors are its containers' limits if it has any, else
 * its hosts, else whatever its containers or its own process report. Replicas are pooled.
 */
import { hostDisks, hostProcessors } from '../meters/hosts';
import { whileServing, type Copy, type Meter } from '../meters/meter';
import { containerProcessors, ownProcessors, pools } from '../meters/services';
import type { Period } from '../series/curve';
import { rangeOf } from '../series/series';
import { groupBy, measuring, type Host } from './inventory';
import { hasLimit, type Placed, type Placement } from './placement';

const PROCESSORS = 'cpu';

/** `place` tells it from another of the same name. */
interface Unnamed extends Meter {
  place: string;
}

export interface SystemParts {
  placements: readonly Placement[];
  /** Hosts that are taken to work for it, though no label says so. */
  assumedHosts: readonly Host[];
  /** For a host that does not say how many it has. */
  assumedCores: number;
}

export function metersOf({ placements, assumedHosts, assumedCores }: SystemParts): Meter[] {
  const meters: Unnamed[] = [];
  const tenants = new Map<Host, { services: string[]; requests: Placed<Host>['requests'] }>();
  const allRequests = placements.flatMap(({ service }) => service.replicas.flatMap(({ requests }) => requests));
  let range: Period | undefined;
  // It is taken late, once the clocks have been set right.
  const requestRange = (): Period => (range ??= rangeOf(allRequests));

  for (const placement of placements) {
    const { service } = placement;
    const limited = placement.containers.filter(({ place }) => hasLimit(place));
    const hosts = limited.length === placement.containers.length && limited.length > 0 ? [] : placement.hosts;
    for (const { place, requests } of hosts) {
      const known = tenants.get(place) ?? { services: [], requests: [] };
      tenants.set(place, { services: [...known.services, service.name], requests: [...known.requests, ...requests] });
    }
    const isOnHosts = hosts.length > 0 || (placement.containers.length === 0 && assumedHosts.length > 0);
    const containers = isOnHosts ? limited : placement.containers;
    for (const [name, copies] of groupBy(containers, ({ place }) => place.name)) {
      meters.push({
        resource: { name: PROCESSORS, kind: 'processors', container: name },
        place: placements.length > 1 && name !== service.name ? `${service.name}/${name}` : name,
        copies: copies.map(({ place, requests }) =>
          whileServing(containerProcessors(place, name), requests, requestRange),
        ),
      });
    }
    const own = isOnHosts || containers.length > 0 ? [] : ownProcessors(service);
    if (own.length > 0) {
      meters.push({ resource: { name: PROCESSORS, kind: 'processors' }, place: service.name, copies: own });
    }
    meters.push(...pools(service).map((pool) => ({ ...pool, place: service.name })));
  }

  // Hosts that run the same services are replicas of one another.
  for (const [services, alike] of groupBy(tenants, ([, { services }]) => services.join('+'))) {
    const hosts = alike.map(([place, { requests }]) => ({ place, requests: alike.length > 1 ? requests : [] }));
    meters.push(...hostMeters(hosts, services, assumedCores, requestRange));
  }
  for (const host of assumedHosts) {
    meters.push(...hostMeters([{ place: host, requests: [] }], host.name, assumedCores, requestRange));
  }
  return named(meters);
}

function hostMeters(hosts: Placed<Host>[], groupName: string, cores: number, requestRange: () => Period): Unnamed[] {
  const host = hosts.length === 1 ? hosts[0]?.place.name : undefined;
  const place = host ?? groupName;
  const processors: Copy[] = [];
  const disks = new Map<string, Copy[]>();
  for (const { place: each, requests } of hosts) {
    const serving = (copy: Copy): Copy => whileServing(copy, requests, requestRange);
    if (measuring(each.series, 'host-cpu').length > 0) processors.push(serving(hostProcessors(each, cores)));
    for (const [device, copy] of hostDisks(each)) disks.set(device, [...(disks.get(device) ?? []), serving(copy)]);
  }
  const meters = [...disks].map(([name, copies]): Unnamed => ({
    resource: { name, kind: 'disk', host },
    place,
    copies,
  }));
  if (processors.length > 0) {
    meters.unshift({ resource: { name: PROCESSORS, kind: 'processors', host }, place, copies: processors });
  }
  return meters;
}

function named(meters: readonly Unnamed[]): Meter[] {
  const namesakes = groupBy(meters, ({ resource }) => resource.name);
  const taken = new Set<string>();
  return meters.map(({ resource, place, copies }) => {
    const wanted = namesakes.get(resource.name)?.length === 1 ? resource.name : `${resource.name}@${place}`;
    let name = wanted;
    for (let copy = 2; taken.has(name); copy++) name = `${wanted} (${copy})`;
    taken.add(name);
    return { resource: { ...resource, name }, copies };
  });
}
