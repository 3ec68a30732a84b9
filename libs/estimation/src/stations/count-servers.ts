/** How many servers a station has, judged from the trace. Too many overstates capacity, so doubt leans to fewer. */
import type { Servers } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import type { StationSummary } from '@kneepoint/windows';
import { inferServers } from './infer-servers';

/** Of the time that k jobs were present, k must have been in service for this share; less is timestamp jitter. */
const REAL_CONCURRENCY = 0.1;

/** A named server counts if it did this share of the busiest one's work; less is a task passing through at launch. */
const REAL_SERVER = 0.02;

/** How the number of servers is known. `atLeast` means that the trace never filled the station. */
export type ServersBasis = 'declared' | 'observed' | 'inferred' | 'atLeast';

export interface ServerCount {
  servers: Servers;
  basis: ServersBasis;
  /** The fewest and the most that the trace allows. */
  range: [Servers, Servers];
}

export function countServers(station: StationSummary, hasStarts: boolean, duration: number): ServerCount {
  const declared = station.declaredServers ?? (station.kind === 'delay' ? 'infinite' : undefined);
  if (declared) return { servers: declared, basis: 'declared', range: [declared, declared] };
  return hasStarts ? countServersInService(station, duration) : inferServers(station);
}

/** For a station whose events say when service began. */
function countServersInService(station: StationSummary, duration: number): ServerCount {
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
  return timeFrom(station.byQueueLength, servers + 1) > 0
    ? { servers, basis: 'observed', range: [servers, servers] }
    : { servers, basis: 'atLeast', range: [servers, 'infinite'] };
}
