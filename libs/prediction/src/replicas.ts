/** What-ifs on how many copies there are of a station or a pool. */
import { slowdownOf, type Fit } from '@kneepoint/estimation';
import { findNamed, type Servers } from '@kneepoint/model';
import { changeResource, scaleService } from './change-station';

/** Those that counters saw, or that the model gives it. */
export function replicasOf({ model, stations }: Fit, name: string): number {
  const { replicas = 1 } = findNamed(model.stations, name) ?? findNamed(model.pools ?? [], name) ?? {};
  return copiesOf({ stations }, name) * (typeof replicas === 'number' ? replicas : replicas.length);
}

/** The replicas that counters saw, whose servers the model has added together. */
export function copiesOf({ stations }: Pick<Fit, 'stations'>, name: string): number {
  return findNamed(stations ?? [], name)?.copies ?? 1;
}

/**
 * Each replica is as the present ones are, and they share the work evenly. New ones get queues of their own. Those
 * that were counted were fitted as one queue, and stay one, so that the what-if differs only by what was asked.
 */
export function withReplicas(fit: Fit, name: string, count: number): Fit {
  const copies = copiesOf(fit, name);
  const replicas = count > 1 ? count : undefined;
  if (copies === 1) {
    return changeResource(fit, name, {
      station: (station) => (station.servers === 'infinite' ? station : { ...station, replicas }),
      pool: (pool) => ({ ...pool, replicas }),
    });
  }

  const growth = count / copies;
  const reserve = fit.stations?.find((each) => each.name === name)?.reserve;
  const before = fit.model.stations.find((each) => each.name === name)?.servers ?? 1;
  if (!reserve || before === 'infinite') return fit;
  const [least, most] = reserve.backgroundRange;
  const grown = {
    capacity: growth * reserve.capacity,
    busy: growth * reserve.busy,
    background: growth * reserve.background,
    backgroundRange: [growth * least, growth * most] as [number, number],
  };
  const servers: Servers = Math.ceil(grown.capacity - 1e-9);
  const stations = fit.stations?.map((each) =>
    each.name === name ? { ...each, reserve: grown, copies: count } : each,
  );
  const resized = changeResource({ ...fit, stations: stations ?? [] }, name, {
    station: (station) => ({ ...station, servers }),
  });
  return scaleService(resized, name, slowdownOf(grown, servers) / slowdownOf(reserve, before));
}
