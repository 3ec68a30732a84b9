import type { Servers } from '@kneepoint/model';
import { variance, type Moments, type StationSummary, type WindowSummary } from '@kneepoint/windows';
import { ratio } from './arithmetic';
import { busyTimeWith, countServersInService, inferServersFromStays } from './count-servers';
import type { ServersBasis, StationResult } from './window-result';

/** Below this share of stays with a `start`, the busy time has holes, and whole stays are the better evidence. */
const ENOUGH_STARTS = 0.99;

export type StationEstimate = Omit<StationResult, 'predicted'>;

/** Service time is busy time over completions, and visits are completions over interactions. */
export function estimateStation(station: StationSummary, window: WindowSummary): StationEstimate {
  const { name, kind, stays, services, presentTime } = station;
  const hasStarts = stays.count > 0 ? services.count >= ENOUGH_STARTS * stays.count : station.busyTime > 0;
  const { servers, basis } = chooseServers(station, hasStarts, window.duration);

  const { busyTime, samples } =
    servers === 'infinite'
      ? { busyTime: presentTime, samples: stays }
      : hasStarts
        ? { busyTime: station.busyTime * (ratio(stays.count, services.count) ?? 1), samples: services }
        : { busyTime: busyTimeWith(station, servers), samples: station.loneStays };

  return {
    name,
    kind,
    servers,
    serversBasis: basis,
    visits: ratio(stays.count, window.responses.count),
    serviceTime: ratio(busyTime, stays.count),
    serviceVariability: squaredCoefficientOfVariation(samples),
    observed: {
      utilization: servers === 'infinite' ? 0 : ratio(busyTime, servers * window.duration),
      queueLength: ratio(presentTime, window.duration),
      residenceTime: ratio(presentTime, window.responses.count),
    },
  };
}

function chooseServers(
  station: StationSummary,
  hasStarts: boolean,
  duration: number,
): { servers: Servers; basis: ServersBasis } {
  if (station.declaredServers) return { servers: station.declaredServers, basis: 'declared' };
  if (station.kind === 'delay') return { servers: 'infinite', basis: 'declared' };
  return hasStarts ? countServersInService(station, duration) : inferServersFromStays(station);
}

function squaredCoefficientOfVariation(samples: Moments): number | null {
  const spread = variance(samples);
  return spread === null ? null : (ratio(spread, samples.mean ** 2) ?? 0);
}
