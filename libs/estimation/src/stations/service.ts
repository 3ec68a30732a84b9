/** What a station's stays say about its service, given its number of servers. */
import type { Servers } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import { variance, type Departures, type Moments, type StationSummary, type WindowSummary } from '@kneepoint/windows';
import { ratio } from '../arithmetic';

/** Below this share of stays with a `start`, the busy time has holes, and whole stays are the better evidence. */
const ENOUGH_STARTS = 0.99;

/** Sharing a processor equally, half of all companions overtake; served in turn, none do. */
const OVERTAKING = 0.3;
const PREEMPTED = 0.05;
const FEWEST_COMPLETIONS = 10;

export function hasStarts({ stays, services, busyTime }: StationSummary): boolean {
  return stays.count > 0 ? services.count >= ENOUGH_STARTS * stays.count : busyTime > 0;
}

/** Server-seconds of work done, if the station has this many servers and none idles while a job waits. */
export function busyTimeWith(station: StationSummary, servers: number): number {
  const mostPresent = station.byQueueLength.at(-1)?.[0] ?? 0;
  if (servers > mostPresent) return station.presentTime;
  return sum(station.byQueueLength, (row) => Math.min(row[0], servers) * row[1]);
}

/** Server-seconds of work done. */
export function workDone(station: StationSummary, servers: Servers): number {
  if (servers === 'infinite') return station.presentTime;
  if (!hasStarts(station)) return busyTimeWith(station, servers);
  return station.busyTime * (ratio(station.stays.count, station.services.count) ?? 1);
}

export function departuresOf({ name }: StationSummary, { detail }: WindowSummary): Departures | undefined {
  return detail?.departures.find((each) => each.name === name);
}

/** Whether jobs take turns or run together, so that a long one does not hold up a short one. */
export function isShared(station: StationSummary, departures: Departures | undefined, servers: Servers): boolean {
  if (!departures || servers === 'infinite') return false;
  if (!hasStarts(station)) return servers === 1 && departures.overtakes > OVERTAKING * departures.companions;
  // A job that rejoins the queue as often when nobody is waiting was not preempted: that is its route.
  const rejoining = (isWanted: (jobs: number) => boolean): number => {
    const completions = sum(station.byQueueLength, ([jobs, , count]) => (isWanted(jobs) ? count : 0));
    const departed = sum(departures.byQueueLength, ([jobs, count]) => (isWanted(jobs) ? count : 0));
    return completions < FEWEST_COMPLETIONS ? 0 : 1 - departed / completions;
  };
  return rejoining((jobs) => jobs > servers) > PREEMPTED + 1.5 * rejoining((jobs) => jobs <= servers);
}

/** The times that best stand for single services. */
export function serviceSamples(station: StationSummary, departures: Departures | undefined, servers: Servers): Moments {
  if (servers === 'infinite') return station.stays;
  if (hasStarts(station)) return station.services;
  return servers === 1 && departures && departures.gaps.count > 1 ? departures.gaps : station.loneStays;
}

/** The squared coefficient of variation. */
export function variabilityOf(samples: Moments): number | null {
  const spread = variance(samples);
  return spread === null ? null : (ratio(spread, samples.mean ** 2) ?? 0);
}

/** Whether the samples' variability is further from an exponential's than `margin`, and than chance would put it. */
export function isNonExponential(samples: Moments, margin: number): boolean {
  return Math.abs((variabilityOf(samples) ?? 1) - 1) > Math.max(margin, 6 / Math.sqrt(samples.count));
}

/** The variance of an interaction's visits, over their mean. */
export function visitDispersion({ name }: StationSummary, { detail, responses }: WindowSummary): number | undefined {
  let visits = 0;
  let squares = 0;
  for (const { manner, usage } of detail?.classes ?? []) {
    const row = manner === 'silent' ? undefined : usage.find((each) => each[0] === name);
    visits += row?.[1] ?? 0;
    squares += row?.[4] ?? 0;
  }
  return visits > 0 ? Math.max(0, squares / visits - visits / responses.count) : undefined;
}

/** The relative standard error of an interaction's mean demand, from the spread of its visits and of their service. */
export function demandError(station: StationSummary, window: WindowSummary, servers: Servers): number {
  const samples = serviceSamples(station, departuresOf(station, window), servers);
  const variability = samples.count < 30 ? 1 : (variabilityOf(samples) ?? 1);
  return Math.sqrt(((visitDispersion(station, window) ?? 1) + variability) / Math.max(1, station.stays.count));
}
