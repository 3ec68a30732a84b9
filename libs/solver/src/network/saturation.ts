/** Where a network saturates, by Kleinrock's measure and by Moore's (1971, equation 13.1). */
import { highest, sum } from '../numerics/basics';
import { openQueue } from '../product-form/open-queue';
import { canQueue, limitingDemand, unloadedTime, type StationDemand } from './demands';

/** Limiting demands closer than this are a tie. */
const TIE = 1e-12;

export interface Saturation {
  /** Kleinrock's N*, where the light-load and heavy-load asymptotes of response time cross. Null for an open load. */
  users: number | null;
  /** The station, or cap, that limits throughput. */
  bottleneck: string | null;
  /** Moore's K: the users found away from the bottleneck as load grows without limit. */
  mooreUsers: number | null;
  /** Interactions a second that the bottleneck can pass, and so the highest arrival rate. */
  throughput: number | null;
}

export const UNKNOWN_SATURATION: Saturation = { users: null, bottleneck: null, mooreUsers: null, throughput: null };

export const NEVER_SATURATES = 'Every station is a delay, so the model never saturates.';

/** `thinkTime` is absent for an open load. Adds a warning for whatever else it has to leave null. */
export function findSaturation(
  stations: readonly StationDemand[],
  thinkTime: number | undefined,
  warnings: string[],
): Saturation {
  const bottlenecks = bottlenecksOf(stations);
  const [bottleneck] = bottlenecks;
  if (!bottleneck) {
    warnings.push(NEVER_SATURATES);
    return { ...UNKNOWN_SATURATION };
  }
  const throughput = 1 / limitingDemand(bottleneck);
  if (thinkTime === undefined) return { ...UNKNOWN_SATURATION, bottleneck: bottleneck.name, throughput };

  const users = (thinkTime + unloadedTime(stations)) * throughput;
  if (bottlenecks.length > 1) {
    const names = bottlenecks.slice(0, 8).map((station) => JSON.stringify(station.name));
    const more = bottlenecks.length > names.length ? ` and ${bottlenecks.length - names.length} more` : '';
    warnings.push(`${names.join(', ')}${more} saturate together, so all need relief and Moore's measure is unbounded.`);
    return { users, bottleneck: bottleneck.name, mooreUsers: null, throughput };
  }
  const elsewhere = sum(stations, (each) => (each === bottleneck ? 0 : openQueue(each, throughput).queueLength));
  return { users, bottleneck: bottleneck.name, mooreUsers: throughput * thinkTime + elsewhere, throughput };
}

/** The station with the largest demand per server, then any that tie with it. */
export function bottlenecksOf(stations: readonly StationDemand[]): StationDemand[] {
  const queues = stations.filter(canQueue);
  if (queues.length === 0) return [];
  const worst = highest(queues, limitingDemand);
  return [
    worst,
    ...queues.filter((each) => each !== worst && limitingDemand(each) > (1 - TIE) * limitingDemand(worst)),
  ];
}
