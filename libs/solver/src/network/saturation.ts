/** Where a network saturates, by Kleinrock's measure and by Moore's (1971, equation 13.1). */
import { finding, type Finding } from '@kneepoint/wording';
import { highest, sum } from '../numerics/basics';
import { openQueue } from '../product-form/open-queue';
import { canQueue, limitingDemand, unloadedTime, type StationDemand } from './demands';
import { closedPeak, openRetrograde, type Retrograde } from './retrograde';

/** Limiting demands closer than this are a tie. */
const TIE = 1e-12;

export interface Saturation {
  /**
   * Kleinrock's N*, where the light-load and heavy-load asymptotes of response time cross, or where throughput peaks if
   * it is retrograde. Null for an open load.
   */
  users: number | null;
  /** The station, or cap, that limits throughput. */
  bottleneck: string | null;
  /** Moore's K: the users found away from the bottleneck as load grows without limit. */
  mooreUsers: number | null;
  /** Interactions a second that the bottleneck can pass, and so the highest arrival rate. */
  throughput: number | null;
  /** Only where throughput falls by a tenth or more as the bottleneck's queue grows. */
  retrograde?: Retrograde;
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

  const isTie = bottlenecks.length > 1;
  if (isTie) findings.push(finding('tied-bottlenecks', { stations: bottlenecks.map(({ name }) => name) }));
  const elsewhere = (): number =>
    sum(stations, (each) => (each === bottleneck ? 0 : openQueue(each, throughput).queueLength));
  const saturation = {
    users: (thinkTime + unloadedTime(stations)) * throughput,
    bottleneck: bottleneck.name,
    mooreUsers: isTie ? null : throughput * thinkTime + elsewhere(),
    throughput,
  };
  return Object.assign(saturation, closedPeak(stations, thinkTime, bottleneck));
}

/** For an open load, whose stations as `given` were `solved` without their collapse. */
export function addOpenRetrograde(
  saturation: Saturation,
  given: readonly StationDemand[],
  solved: readonly StationDemand[],
): void {
  const index = given.findIndex(({ name, visits }) => name === saturation.bottleneck && visits > 0);
  if (index < 0 || saturation.throughput === null) return;
  const retrograde = openRetrograde(given[index]!, solved[index]!, saturation.throughput);
  if (retrograde) saturation.retrograde = retrograde;
}

export function retrogradeFindings({
  users,
  bottleneck: station,
  throughput: limit,
  retrograde,
}: Saturation): Finding[] {
  if (!retrograde || station === null || limit === null) return [];
  if (users === null) return [finding('arrivals-can-collapse', { station, limit, ...retrograde })];
  return [finding('throughput-falls', { station, users, ...retrograde })];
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
