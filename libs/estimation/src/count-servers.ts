/** How many servers a station has, judged from the trace. Too many overstates capacity, so doubt leans to fewer. */
import { variance, type StationSummary } from '@kneepoint/windows';
import { sum } from './arithmetic';
import type { ServersBasis } from './window-result';

/** Of the time that k jobs were present, k must have been in service for this share; less is timestamp jitter. */
const REAL_CONCURRENCY = 0.1;

/** A named server counts if it did this share of the busiest one's work; less is a task passing through at launch. */
const REAL_SERVER = 0.02;

/** Log-likelihoods within this of the best are not told apart: roughly a 95% interval. */
const LIKELIHOOD_MARGIN = 2;

const LONE_STAYS_TO_TRUST = 30;

export interface ServerCount {
  servers: number;
  basis: ServersBasis;
}

/** For a station whose events say when service began. */
export function countServersInService(station: StationSummary, duration: number): ServerCount {
  const timeFrom = (rows: readonly [number, number, ...number[]][], level: number): number =>
    sum(rows, ([jobs, seconds]) => (jobs >= level ? seconds : 0));
  const concurrent = station.byBusyServers.findLast(
    ([level]) => timeFrom(station.byBusyServers, level) > REAL_CONCURRENCY * timeFrom(station.byQueueLength, level),
  );
  const busiest = station.byServer.reduce((most, [, seconds]) => Math.max(most, seconds), 0);
  const named = station.byServer.filter(([, seconds]) => seconds > REAL_SERVER * busiest).length;
  // The mean number in service is a floor, less an allowance for that jitter.
  const needed = duration > 0 ? Math.ceil(station.busyTime / duration - REAL_CONCURRENCY) : 1;

  const servers = Math.max(1, concurrent?.[0] ?? 1, named, needed);
  return { servers, basis: timeFrom(station.byQueueLength, servers + 1) > 0 ? 'observed' : 'atLeast' };
}

/** Server-seconds of work done, if the station has this many servers and none idles while a job waits. */
export function busyTimeWith(station: StationSummary, servers: number): number {
  const mostPresent = station.byQueueLength.at(-1)?.[0] ?? 0;
  if (servers > mostPresent) return station.presentTime;
  return sum(station.byQueueLength, ([jobs, seconds]) => Math.min(jobs, servers) * seconds);
}

/**
 * For a station known only by whole stays. With c servers, completions come at a rate in proportion to min(n, c),
 * so the likeliest c is where the rate stops growing with the queue.
 */
export function inferServersFromStays(station: StationSummary): ServerCount {
  const { byQueueLength } = station;
  const completions = sum(byQueueLength, ([, , count]) => count);
  if (completions === 0) return { servers: 1, basis: 'atLeast' };

  const mostPresent = byQueueLength.at(-1)?.[0] ?? 1;
  const longestService = longestPlausibleService(station);
  const candidates = [...new Set([1, ...byQueueLength.map(([jobs]) => jobs)])]
    .map((servers) => ({ servers, busyTime: busyTimeWith(station, servers) }))
    .filter(({ servers, busyTime }) => servers === 1 || busyTime / station.stays.count <= longestService)
    .map(({ servers, busyTime }) => ({
      servers,
      likelihood:
        sum(byQueueLength, ([jobs, , count]) => count * Math.log(Math.min(jobs, servers))) -
        completions * Math.log(busyTime),
    }));
  const best = Math.max(...candidates.map(({ likelihood }) => likelihood));
  const plausible = candidates.filter(({ likelihood }) => likelihood >= best - LIKELIHOOD_MARGIN);
  return {
    servers: plausible[0]?.servers ?? 1,
    basis: plausible.at(-1)?.servers === mostPresent ? 'atLeast' : 'inferred',
  };
}

/**
 * One server with steady service also completes faster when its queue is long, because the job in service is then
 * further along, and so it passes for two. But no service lasts longer, on average, than the stays that never waited.
 */
function longestPlausibleService({ loneStays }: StationSummary): number {
  if (loneStays.count < LONE_STAYS_TO_TRUST) return Infinity;
  const standardError = Math.sqrt((variance(loneStays) ?? 0) / loneStays.count);
  return 1.02 * loneStays.mean + 3 * standardError;
}
