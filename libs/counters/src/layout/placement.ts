/** Where each service runs. */
import type { Series } from '../series/series';
import { hostOf, measuring, type Container, type Host, type Inventory, type Service } from './inventory';
import { workloadOf } from './labels';

export interface Placed<Place> {
  place: Place;
  /** The requests of the replicas there. While none of them is up, the place is not the service's. */
  requests: Series[];
}

export interface Placement {
  service: Service;
  containers: Placed<Container>[];
  hosts: Placed<Host>[];
}

export function place(service: Service, { hosts, containers }: Inventory): Placement {
  const ownContainers = containersOf(service, containers);
  const sightings = [
    ...service.replicas.map(({ requests }) => ({ series: requests, requests })),
    ...ownContainers.map(({ place, requests }) => ({ series: measuring(place.series, 'container-cpu'), requests })),
  ];
  const byHost = new Map<Host, Series[]>();
  for (const { series, requests } of sightings) {
    const host = hostOf(series, hosts);
    if (host) byHost.set(host, [...(byHost.get(host) ?? []), ...requests]);
  }
  return { service, containers: ownContainers, hosts: [...byHost].map(([place, requests]) => ({ place, requests })) };
}

export function hasLimit({ series }: Container): boolean {
  return measuring(series, 'container-cores').length + measuring(series, 'container-quota').length > 0;
}

/** By pod where the requests name theirs, and otherwise by the name of the workload or the container. */
function containersOf(service: Service, all: readonly Container[]): Placed<Container>[] {
  const inScope = all.filter(({ scope }) => !service.scope || !scope || scope === service.scope);
  const replicas = new Map(service.replicas.map(({ name, requests }) => [name, requests]));
  const byPod = inScope.flatMap((place) => {
    const requests = place.pod === undefined ? undefined : replicas.get(place.pod);
    return requests ? { place, requests } : [];
  });
  if (byPod.length > 0) return byPod;
  const { plainName } = service;
  const namesakes = inScope.filter(({ name, pod }) => name === plainName || (pod && workloadOf(pod) === plainName));
  // Namesakes in two namespaces cannot both be it.
  const isOneWorkload = namesakes.every(({ scope }) => scope === namesakes[0]?.scope);
  return isOneWorkload ? namesakes.map((place) => ({ place, requests: [] })) : [];
}
