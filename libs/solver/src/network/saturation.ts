/** Where a network saturates, by Kleinrock's measure and by Moore's (1971, equation 13.1). */
import { finding, type Finding } from '@kneepoint/wording';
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

/** `thinkTime` is absent for an open load. Adds a finding for whatever else it has to leave null. */
export function findSaturation(
  stations: readonly StationDemand[],
  thinkTime: number | undefined,
  findings: Finding[],
): Saturation {
  const bottlenecks = bottlenecksOf(stations);
  const [bottleneck] = bottlenecks;
  if (!bottleneck) {
    findings.push(finding('never-saturates', {}));
    return { ...UNKNOWN_SATURATION };
  }
  const throughput = 1 / limitingDemand(bottleneck);
  if (thinkTime === undefined) return { ...UNKNOWN_SATURATION, bottleneck: bottleneck.name, throughput };

  const users = (thinkTime + unloadedTime(stations)) * throughput;
  if (bottlenecks.length > 1) {
    findings.push(finding('tied-bottlenecks', { stations: bottlenecks.map(({ name }) => name) }));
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
