/** Sorts series into the things that they measure: services, hosts and containers. */
import { DEFAULT_SYSTEM } from '@kneepoint/trace';
import type { Measure } from '../definitions/definition';
import type { Series } from '../series/series';
import { containerOf, hostNamesOf, instanceOf, podOf, replicaOf, scopeOf, serviceOf } from './labels';

export interface Service {
  /** With its namespace, if another has the same name. */
  name: string;
  plainName: string;
  scope: string;
  series: Series[];
  replicas: Replica[];
}

export interface Replica {
  name: string;
  requests: Series[];
}

export interface Host {
  name: string;
  aliases: string[];
  series: Series[];
}

export interface Container {
  name: string;
  pod: string | undefined;
  scope: string;
  series: Series[];
}

export interface Inventory {
  /** Those whose requests are counted. */
  services: Service[];
  /** Those with pools or processor time but no count of requests, which only a trace can give them. */
  uncounted: Service[];
  hosts: Host[];
  containers: Container[];
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The series of one measure. They come in the order of their definitions, and only the first exporter's count. */
export function measuring(all: readonly Series[], measure: Measure): Series[] {
  const found = all.filter(({ definition }) => definition.measures === measure);
  return found.filter(({ definition }) => definition.exporter === found[0]?.definition.exporter);
}

export function takeInventory(all: readonly Series[]): Inventory {
  const matching = (pattern: RegExp): Series[] => all.filter(({ definition }) => pattern.test(definition.measures));
  const services = findServices(matching(/^(?:request|service-|pool-)/));
  return {
    services: services.filter(({ replicas }) => replicas.length > 0),
    uncounted: services.filter(({ replicas }) => replicas.length === 0),
    hosts: findHosts(matching(/^(?:host|disk)-/), matching(/^process-/)),
    containers: findContainers(matching(/^container-/)),
  };
}

function findServices(all: readonly Series[]): Service[] {
  const services: Service[] = [];
  for (const [plainName, namesakes] of groupBy(all, (series) => serviceOf(series) ?? DEFAULT_SYSTEM)) {
    const scopes = groupBy(namesakes, scopeOf);
    for (const [scope, series] of scopes) {
      const name = scopes.size > 1 && scope ? `${scope}/${plainName}` : plainName;
      const replicas = [...groupBy(measuring(series, 'requests'), replicaOf)];
      services.push({
        name,
        plainName,
        scope,
        series,
        replicas: replicas.map(([name, requests]) => ({ name, requests })),
      });
    }
  }
  return services;
}

function findHosts(own: readonly Series[], processes: readonly Series[]): Host[] {
  const found = [...groupBy(own, instanceOf)].map(([instance, series]) => {
    const aliases = series[0] ? hostNamesOf(series[0]) : [];
    return { instance, aliases, series };
  });
  const namesakes = groupBy(found, ({ aliases }) => aliases[0] ?? '');
  const hosts = found.map(({ instance, aliases, series }): Host => {
    const [shortName = instance] = aliases;
    return { name: namesakes.get(shortName)?.length === 1 ? shortName : instance, aliases, series };
  });
  const processGroups = groupBy(processes, instanceOf);
  for (const series of processGroups.values()) {
    const isOnlyPair = hosts.length === 1 && processGroups.size === 1;
    const host = isOnlyPair ? hosts[0] : hostOf(series, hosts);
    host?.series.push(...series);
  }
  return hosts;
}

/** Nothing unless the labels point to exactly one. */
export function hostOf(series: readonly Series[], hosts: readonly Host[]): Host | undefined {
  const names = series[0] ? hostNamesOf(series[0]) : [];
  const matches = hosts.filter(({ aliases }) => aliases.some((alias) => names.includes(alias)));
  return matches.length === 1 ? matches[0] : undefined;
}

function findContainers(all: readonly Series[]): Container[] {
  const named = all.filter((series) => containerOf(series) !== undefined);
  const placeOf = (series: Series): string => podOf(series) ?? `${instanceOf(series)}/${series.labels.name ?? ''}`;
  const groups = groupBy(named, (series) => JSON.stringify([scopeOf(series), placeOf(series), containerOf(series)]));
  return [...groups.values()].flatMap((series) => {
    const [usage] = measuring(series, 'container-cpu');
    return usage ? { name: containerOf(usage) ?? '', pod: podOf(usage), scope: scopeOf(usage), series } : [];
  });
}
