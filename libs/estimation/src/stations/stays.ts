/** What a station's stays say about its service, given its number of servers. */
import type { Servers } from '@kneepoint/model';
import {
  CONSTANT_CROWD,
  ENOUGH_STARTS,
  EXPONENTIAL_MARGIN,
  FEWEST_COMPLETIONS,
  OVERTAKING_SHARE,
  PREEMPTION,
} from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { variance, type Moments, type StationSummary } from '@kneepoint/windows';
import { ratio } from '../arithmetic';
import type { TracedResource } from '../observation';

export function hasStarts({ stays, services, busyTime }: StationSummary): boolean {
  return stays.count > 0 ? services.count >= ENOUGH_STARTS * stays.count : busyTime > 0;
}

export function mostPresent({ byQueueLength }: StationSummary): number {
  const [jobs = 0] = byQueueLength.at(-1) ?? [];
  return jobs;
}

/** Server-seconds of work done, if the station has this many servers and none idles while a job waits. */
export function busyTimeWith(station: StationSummary, servers: number): number {
  if (servers > mostPresent(station)) return station.presentTime;
  return sum(station.byQueueLength, ([jobs, seconds]) => Math.min(jobs, servers) * seconds);
}

/** Whether jobs take turns or run together, so that a long one does not hold up a short one. */
export function isShared({ stays, departures }: TracedResource, servers: Servers): boolean {
  if (!departures || servers === 'infinite') return false;
  if (!hasStarts(stays)) return servers === 1 && departures.overtakes > OVERTAKING_SHARE * departures.companions;
  const shareRejoining = (isWanted: (jobs: number) => boolean): number => {
    const completions = sum(stays.byQueueLength, ([jobs, , count]) => (isWanted(jobs) ? count : 0));
    const departed = sum(departures.byQueueLength, ([jobs, count]) => (isWanted(jobs) ? count : 0));
    return completions < FEWEST_COMPLETIONS ? 0 : 1 - departed / completions;
  };
  // A job that rejoins the queue as often when nobody is waiting was not preempted: that is its route.
  const byRoute = shareRejoining((jobs) => jobs <= servers);
  return shareRejoining((jobs) => jobs > servers) > PREEMPTION.least + PREEMPTION.overRoute * byRoute;
}

/** The times that best stand for single services. */
export function serviceSamples({ stays, departures }: TracedResource, servers: Servers): Moments {
  if (servers === 'infinite') return stays.stays;
  if (hasStarts(stays)) return stays.services;
  return servers === 1 && departures && departures.gaps.count > 1 ? departures.gaps : stays.loneStays;
}

/** The squared coefficient of variation. */
export function variabilityOf(samples: Moments): number | null {
  const spread = variance(samples);
  return spread === null ? null : (ratio(spread, samples.mean ** 2) ?? 0);
}

/** Whether the samples' variability is further from an exponential's than `margin`, and than chance would put it. */
export function isNonExponential(samples: Moments, margin: number): boolean {
  const distance = Math.abs((variabilityOf(samples) ?? 1) - 1);
  return distance > Math.max(margin, EXPONENTIAL_MARGIN.byChance / Math.sqrt(samples.count));
}

/** Whether about the same jobs were always there, as when users never think. No rate can then be seen to change. */
export function hasConstantCrowd({ byQueueLength, presentTime }: StationSummary, duration: number): boolean {
  const mean = presentTime / duration;
  const meanSquare = sum(byQueueLength, ([jobs, seconds]) => jobs ** 2 * seconds) / duration;
  const deviation = Math.sqrt(Math.max(0, meanSquare - mean ** 2));
  return deviation < Math.min(CONSTANT_CROWD.jobs, CONSTANT_CROWD.shareOfMean * mean);
}
