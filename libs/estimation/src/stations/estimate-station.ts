import type { Servers, StationKind } from '@kneepoint/model';
import type { StationSummary, WindowSummary } from '@kneepoint/windows';
import { ratio } from '../arithmetic';
import type { Background } from '../fitting/populations';
import type { ServersBasis } from './count-servers';
import type { StationTraits } from './learn-station';
import { departuresOf, hasStarts, serviceSamples, variabilityOf, workDone } from './service';

export interface StationPerformance {
  /** Per server; 0 at a delay. */
  utilization: number | null;
  /** Includes the jobs in service. */
  queueLength: number | null;
  /** Per interaction. */
  residenceTime: number | null;
}

export interface StationEstimate {
  name: string;
  kind: StationKind;
  servers: Servers;
  serversBasis: ServersBasis;
  visits: number | null;
  serviceTime: number | null;
  /** The squared coefficient of variation of service time: 0 if constant, 1 if exponential. */
  serviceVariability: number | null;
  observed: StationPerformance;
}

/** Service time is busy time over completions, and visits are completions over interactions. */
export function estimateStation(
  station: StationSummary,
  window: WindowSummary,
  { servers, basis }: StationTraits,
  background: Background,
): StationEstimate {
  const { name, kind, stays, presentTime } = station;
  const isSampled = Boolean(window.detail?.sampled.count);
  // A sample shows stays, but not who else was there to be waited for.
  const work = isSampled && !hasStarts(station) && kind !== 'delay' ? null : workDone(station, servers);
  const utilization = servers === 'infinite' ? 0 : ratio(work ?? 0, servers * window.duration);
  return {
    name,
    kind,
    servers,
    serversBasis: isSampled && basis !== 'declared' ? 'atLeast' : basis,
    visits: ratio(Math.max(0, stays.count - background.visits), window.responses.count),
    serviceTime: work === null ? null : ratio(work, stays.count),
    serviceVariability:
      work === null ? null : variabilityOf(serviceSamples(station, departuresOf(station, window), servers)),
    observed: {
      utilization: isSampled ? null : utilization,
      queueLength: isSampled ? null : ratio(presentTime, window.duration),
      residenceTime: ratio(Math.max(0, presentTime - background.seconds), window.responses.count),
    },
  };
}
