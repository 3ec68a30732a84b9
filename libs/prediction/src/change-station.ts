/** Changes to one station, pool or service of a fit. Each throws a ModelError for a name that the fit does not have. */
import type { Fit } from '@kneepoint/estimation';
import { ModelError, findNamed, type Pool, type Servers, type Station } from '@kneepoint/model';
import { quote } from '@kneepoint/wording';
import { hostedServices, scaleFlows } from './flows/flow-changes';
import { ENDLESS_POOL } from './flows/flow-model';
import { resized } from './reserve';

interface Change {
  station: (station: Station) => Station;
  /** Of a model file. A fit's pools are among its stations. */
  pool?: (pool: Pool) => Pool;
}

export function changeResource(fit: Fit, name: string, change: Change): Fit {
  const { model } = fit;
  const { stations, pools = [] } = model;
  if (pools.some((pool) => pool.name === name))
    return {
      ...fit,
      model: { ...model, pools: pools.map((each) => (each.name === name && change.pool?.(each)) || each) },
    };
  if (stations.some((station) => station.name === name))
    return {
      ...fit,
      model: { ...model, stations: stations.map((each) => (each.name === name ? change.station(each) : each)) },
    };

  throw unknownResource(fit, name);
}

function unknownResource(fit: Fit, name: string): ModelError {
  const { stations, pools = [] } = fit.model;
  const names = [...stations, ...pools].map((each) => quote(each.name)).join(', ');
  const hosted = hostedServices(fit);
  if (hosted.includes(name))
    return new ModelError([], `${quote(name)} has no servers of its own; change what it runs on, among ${names}`);
  const services = hosted.length > 0 ? `, with the services ${hosted.map(quote).join(', ')}` : '';
  return new ModelError([], `${quote(name)} is not a station; they are ${names}${services}`);
}

export function scaleService(fit: Fit, name: string, factor: number): Fit {
  return scaleServices(fit, new Map([[name, factor]]));
}

/** In one pass over the model, however many they are. */
export function scaleServices(original: Fit, factors: ReadonlyMap<string, number>): Fit {
  const { stations, pools = [] } = original.model;
  const others = [...factors.keys()].filter((name) => !findNamed(stations, name) && !findNamed(pools, name));
  const hosted = others.length > 0 ? hostedServices(original) : [];
  const stranger = others.find((name) => !hosted.includes(name));
  if (stranger !== undefined) throw unknownResource(original, stranger);

  const scale = <Usage extends Pick<Station, 'serviceTime' | 'serviceTimes'>>(usage: Usage, name: string): Usage => {
    const factor = factors.get(name);
    if (factor === undefined) return usage;
    if (usage.serviceTimes) return { ...usage, serviceTimes: usage.serviceTimes.map((time) => time * factor) };
    return usage.serviceTime === undefined ? usage : { ...usage, serviceTime: usage.serviceTime * factor };
  };
  const fit = scaleFlows(original, factors);
  const model = { ...fit.model, stations: stations.map((station) => scale(station, station.name)) };
  if (model.classes) {
    model.classes = model.classes.map((each) => {
      const usages = Object.entries(each.stations ?? {}).map(([name, usage]) => [name, scale(usage, name)] as const);
      return each.stations ? { ...each, stations: Object.fromEntries(usages) } : each;
    });
  }
  return { ...fit, model };
}

export function withServers(original: Fit, name: string, servers: Servers): Fit {
  const { caps } = original.model;
  if (servers !== 'infinite' && caps?.some((cap) => cap.name === name)) {
    const resizedCaps = caps.map((cap) => (cap.name === name ? { ...cap, limit: servers } : cap));
    return { ...original, model: { ...original.model, caps: resizedCaps } };
  }
  const { fit, factor } = resized(original, name, servers);
  return changeResource(factor === 1 ? fit : scaleService(fit, name, factor), name, {
    station: (station) => {
      if (station.serviceTimes) {
        throw new ModelError(
          [],
          `${quote(name)} has serviceTimes, which already cover its servers; change its speed instead`,
        );
      }
      return station.kind === 'delay' ? { ...station, servers, kind: 'service' } : { ...station, servers };
    },
    pool: (pool) => ({ ...pool, size: servers === 'infinite' ? ENDLESS_POOL : servers }),
  });
}
