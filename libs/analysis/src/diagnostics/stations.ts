/** Doubts about particular stations. */
import { busyTimeWith, type StationTraits } from '@kneepoint/estimation';
import type { WindowSummary } from '@kneepoint/windows';
import { counted, quote } from '@kneepoint/wording';
import type { StationResult, WindowResult } from '../window-result';

const NEGLIGIBLE = 0.01;

/** Busy time a little over capacity comes from rounded timestamps. */
const OVER_CAPACITY = 1.02;

/** Only where another count of servers would move the saturation point. */
export function doubtfulServers(
  traits: StationTraits,
  result: WindowResult,
  window: WindowSummary,
): string | undefined {
  const { name, servers, basis, range } = traits;
  const [fewest, most] = range;
  const summary = window.stations.find((each) => each.name === name);
  if (!summary || fewest === 'infinite' || basis === 'declared' || basis === 'observed') return undefined;
  const bottleneck = result.stations.find((each) => each.name === result.saturation.bottleneck);
  const couldLimit = (count: number): boolean =>
    name === bottleneck?.name ||
    busyTimeWith(summary, count) / count / window.duration > (bottleneck?.observed.utilization ?? 0);
  const count = counted(fewest, 'server');

  if (basis === 'inferred') {
    if (!couldLimit(1)) return undefined;
    return (
      `${quote(name)} is known only by whole stays, from which ${count} ${fewest === 1 ? 'was' : 'were'} inferred` +
      `${most === fewest ? '' : `, though up to ${most} would fit`}. The saturation point depends on that: confirm it with --servers.`
    );
  }
  if (!couldLimit(fewest)) return undefined;
  if (servers === 'infinite') {
    return (
      `${quote(name)} is taken for a delay, since no queue was seen there. It could be a pool of ${count} or more ` +
      'that never filled, which the intervals allow for. Give its size, or infinite, with --servers.'
    );
  }
  const unseen = summary.byQueueLength.length > 1 ? 'No queue was seen' : 'No overlap was ever seen';
  return (
    `${unseen} at ${quote(name)}, so it may have more than the ${count} assumed, or be a delay. The saturation ` +
    'point is a lower bound, and the intervals are wider. Give the number with --servers.'
  );
}

export function overCapacity({ name, servers, observed }: StationResult): string | undefined {
  if (servers === 'infinite' || (observed.utilization ?? 0) <= OVER_CAPACITY) return undefined;
  return `${quote(name)} did more work than ${counted(servers, 'server')} can; check --servers and the timestamps.`;
}

/** One station under two spellings would pass for two, each with half the load. */
export function lookalikes({ stations }: WindowResult): string | undefined {
  const seen = new Map<string, string>();
  for (const { name } of stations) {
    const plain = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\p{C}|\.$/gu, '');
    const twin = seen.get(plain);
    if (twin)
      return `Lookalike stations: ${quote(twin)} and ${quote(name)} are modelled apart; if they are one, spell it one way.`;
    seen.set(plain, name);
  }
  return undefined;
}

export function unmeasured({ stations, observed }: WindowResult): string | undefined {
  const matters = (station: StationResult): boolean =>
    station.serviceTime === null || (station.observed.residenceTime ?? 0) > NEGLIGIBLE * (observed.responseTime ?? 0);
  const names = stations
    .filter((station) => station.serviceVariability === null && matters(station))
    .map((station) => quote(station.name));
  if (names.length === 0) return undefined;
  return `Too few services were seen whole at ${names.join(', ')} to measure service time or its variability.`;
}
