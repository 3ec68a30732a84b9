/**
 * Counters say how busy each resource is, but not how their times lie along a request: a connection is held while the
 * database works, and calls run side by side. So a response is shared out. Processors, disks and queues keep all their
 * time. What is left goes first to a pool that could fill, whose queue depends on it, and then to the delays. The rest
 * of their time is an `overlap`, which loads a pool and lengthens no response. Time still left is a delay of its own.
 *
 * No demand changes, and so no capacity. But the response at the load observed may then agree by construction.
 */
import type { Station } from '@kneepoint/model';
import { FULLEST, MOSTLY_QUEUEING, NEAR_BOTTLENECK, NEGLIGIBLE_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { ModelledStation } from '../fitting/fit-classes';
import type { Observation } from '../observation';
import { meanWaiting } from '../stations/work';

/** A model's times must be above 0. */
const MOST_OVERLAP = 0.999;

export interface SharedTime {
  /** By station. */
  overlaps: Map<string, number>;
  /** Seconds an interaction. */
  elsewhere: number;
  /** Whether the response observed settled these. */
  isMeasured: boolean;
}

export function shareTime(
  stations: readonly ModelledStation[],
  observation: Observation,
  users: number | null,
): SharedTime {
  const { responseTime = null, timeAway = 0 } = observation.counted ?? {};
  const throughput = observation.interactions / observation.duration;
  const utilizationOf = ({ station }: ModelledStation): number =>
    station.servers === 'infinite' ? 0 : (throughput * demandOf(station)) / (station.servers ?? 1);
  const top = Math.max(...stations.map(utilizationOf));
  const delays = stations.filter(({ station }) => station.servers === 'infinite');
  const pools = stations.filter(isPool).sort((left, right) => utilizationOf(right) - utilizationOf(left));
  const tight = pools.filter((pool) => utilizationOf(pool) >= NEAR_BOTTLENECK * top);

  // A user waits only behind the others.
  const othersShare = users ? Math.max(0, 1 - 1 / users) : 1;
  const kept = sum(stations, (each) => {
    const { station } = each;
    if (station.servers === 'infinite') return 0;
    const servers = station.servers ?? 1;
    const waiting = meanWaiting(othersShare * Math.min(FULLEST, utilizationOf(each)), servers) / throughput;
    if (tight.includes(each)) return waiting;
    return waiting + demandOf(station) / (isPool(each) ? servers : 1);
  });

  // Time that traces saw spent away is never cut to make the sum come out. Near saturation the queue is too
  // uncertain to subtract, and the time that a pool is held sets a floor as well.
  const held = tight.filter(({ resource }) => resource.meter?.counted.holds !== 'threads');
  const floor = Math.max(timeAway, ...(top > MOSTLY_QUEUEING ? held : []).map(({ station }) => demandOf(station)));
  const delayed = sum(delays, ({ station }) => demandOf(station));
  const untimed = Math.max(delayed, ...tight.map(({ station }) => demandOf(station)));
  const unexplained = responseTime === null ? untimed : responseTime - kept;
  let left = Math.max(0, floor, unexplained);

  const overlaps = new Map(pools.map(({ station }) => [station.name, MOST_OVERLAP]));
  for (const group of [...tight.map((pool) => [pool]), delays]) {
    const wanted = sum(group, ({ station }) => demandOf(station));
    const given = Math.min(left, wanted);
    left -= given;
    for (const { station } of group) overlaps.set(station.name, Math.min(MOST_OVERLAP, 1 - given / wanted));
  }
  return {
    overlaps,
    elsewhere: left > NEGLIGIBLE_SHARE * (responseTime ?? Infinity) ? left : 0,
    isMeasured: responseTime !== null && unexplained >= floor,
  };
}

function isPool({ resource }: ModelledStation): boolean {
  return resource.meter?.counted.kind === 'pool';
}

function demandOf({ visits = 0, serviceTime = 0 }: Station): number {
  return visits * serviceTime;
}
