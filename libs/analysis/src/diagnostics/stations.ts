/** Doubts about particular stations. */
import { busyTimeWith, hasStarts, type StationTraits } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { NEGLIGIBLE_SHARE, OVER_CAPACITY } from '@kneepoint/priors';
import { resolutionOf, type WindowSummary } from '@kneepoint/windows';
import { finding, type Finding } from '@kneepoint/wording';
import type { StationResult, WindowResult } from '../window-result';

/** Only where another count of servers would move the saturation point. */
export function doubtfulServers(
  traits: StationTraits,
  result: WindowResult,
  window: WindowSummary,
): Finding | undefined {
  const { name, servers, basis, range } = traits;
  const [fewest, most] = range;
  const summary = findNamed(window.stations, name);
  if (!summary || fewest === 'infinite' || basis === 'declared' || basis === 'observed') return undefined;
  const bottleneck = findNamed(result.stations, result.saturation.bottleneck ?? '');
  const couldLimit = (count: number): boolean =>
    name === bottleneck?.name ||
    busyTimeWith(summary, count) / count / window.duration > (bottleneck?.observed.utilization ?? 0);

  if (!couldLimit(basis === 'inferred' ? 1 : fewest)) return undefined;
  if (basis === 'inferred') return finding('servers-inferred', { station: name, servers: fewest, most });
  if (servers === 'infinite') return finding('taken-for-delay', { station: name, servers: fewest });
  return finding('no-queue-seen', { station: name, servers: fewest, hadOverlap: summary.byQueueLength.length > 1 });
}

export function overCapacity({ name, servers, observed }: StationResult): Finding | undefined {
  if (servers === 'infinite' || (observed.utilization ?? 0) <= OVER_CAPACITY) return undefined;
  return finding('over-capacity', { station: name, servers });
}

/** One station under two spellings would pass for two, each with half the load. */
export function lookalikes({ stations }: WindowResult): Finding | undefined {
  const seen = new Map<string, string>();
  for (const { name } of stations) {
    const plain = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\p{C}|\.$/gu, '');
    const twin = seen.get(plain);
    if (twin) return finding('lookalike-stations', { station: name, twin });
    seen.set(plain, name);
  }
  return undefined;
}

export function unmeasured({ stations, observed }: WindowResult): Finding | undefined {
  const matters = (station: StationResult): boolean =>
    station.serviceTime === null ||
    (station.observed.residenceTime ?? 0) > NEGLIGIBLE_SHARE * (observed.responseTime ?? 0);
  const names = stations
    .filter((station) => station.serviceVariability === null && matters(station))
    .map((station) => station.name);
  return names.length > 0 ? finding('service-unmeasured', { stations: names }) : undefined;
}

/** Whole stays give a service time only through who waited for whom, which a coarser clock cannot show. */
export function coarseService({ stations, saturation }: WindowResult, window: WindowSummary): Finding | undefined {
  const bottleneck = stations.find(({ name }) => name === saturation.bottleneck);
  const summary = window.stations.find(({ name }) => name === saturation.bottleneck);
  const clock = window.detail?.clock;
  if (!clock || !summary || !bottleneck?.serviceTime || hasStarts(summary)) return undefined;
  const resolution = resolutionOf(clock);
  // A paced load lies on a grid too, but never has two requests in one step.
  const isCrowded = resolution * window.responses.count > window.duration || clock.ties > 0;
  const isCoarse = resolution > bottleneck.serviceTime && isCrowded;
  return isCoarse ? finding('coarse-clock', { resolution, station: bottleneck.name }) : undefined;
}
