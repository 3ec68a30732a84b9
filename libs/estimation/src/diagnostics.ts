/** Reasons to doubt a window's figures, in plain words. They never change a figure. */
import { counted, quote } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { percent, sum } from './arithmetic';
import { busyTimeWith } from './count-servers';
import { missesUsers } from './estimate-users';
import type { StationResult, WindowResult } from './window-result';

const ROUGH_BELOW_INTERACTIONS = 100;
const POOR_FIT = 0.25;
const UNEXPLAINED_SHARE = 0.15;
const NEGLIGIBLE = 0.01;

/** Busy time a little over capacity comes from rounded timestamps. */
const OVER_CAPACITY = 1.02;

export function diagnose(result: WindowResult, window: WindowSummary): string[] {
  const aboutModel =
    result.predicted.responseTime === null
      ? []
      : [
          roughness(result),
          unseenThinkers(window),
          unexplainedTime(result),
          poorFit(result),
          ...result.stations.map((station) => doubtfulServers(station, result, window)),
        ];
  return [...aboutModel, ...result.stations.map(overCapacity), lookalikes(result), unmeasured(result)].filter(
    (text) => text !== undefined,
  );
}

function roughness({ interactions }: WindowResult): string | undefined {
  if (interactions >= ROUGH_BELOW_INTERACTIONS) return undefined;
  return `Only ${counted(interactions, 'interaction')}, so the figures are rough; a longer window would steady them.`;
}

function unseenThinkers(window: WindowSummary): string | undefined {
  if (!missesUsers(window)) return undefined;
  return (
    'Near an end of the trace: a user is not seen before its first request or after its last, ' +
    'so users and the predicted load may be too low.'
  );
}

function unexplainedTime({ stations, observed }: WindowResult): string | undefined {
  if (!observed.responseTime) return undefined;
  const explained = sum(stations, (station) => station.observed.residenceTime ?? 0) / observed.responseTime;
  if (Math.abs(explained - 1) <= UNEXPLAINED_SHARE) return undefined;
  return (
    `Time at the stations is ${percent(explained)} of the response time. ` +
    (explained < 1
      ? 'The rest is spent somewhere untraced, which could be the real bottleneck.'
      : 'Some work runs in parallel or outside interactions, or the load is shifting.')
  );
}

function poorFit({ observed, predicted }: WindowResult): string | undefined {
  for (const [measure, name] of [
    ['responseTime', 'response time'],
    ['throughput', 'throughput'],
  ] as const) {
    const error = (predicted[measure] ?? 0) / (observed[measure] ?? 0) - 1;
    if (!Number.isFinite(error) || Math.abs(error) <= POOR_FIT) continue;
    const miss = `${percent(Math.abs(error))} ${error > 0 ? 'above' : 'below'}`;
    return `Poor fit: predicted ${name} is ${miss} the observed, so do not plan on this window's saturation point.`;
  }
  return undefined;
}

/** Only where another count of servers would move the saturation point. */
function doubtfulServers(station: StationResult, result: WindowResult, window: WindowSummary): string | undefined {
  const { name, servers, serversBasis } = station;
  if (servers === 'infinite' || serversBasis === 'declared' || serversBasis === 'observed') return undefined;
  const count = counted(servers, 'server');
  const bottleneck = result.stations.find((each) => each.name === result.saturation.bottleneck);
  if (station === bottleneck && serversBasis === 'atLeast') {
    return (
      `No queue was seen at ${quote(name)}, so it may have more than the ${count} assumed, and the saturation ` +
      'point is a lower bound. Give the number with --servers.'
    );
  }
  const summary = window.stations.find((each) => each.name === name);
  const utilizationIfSingle = summary ? busyTimeWith(summary, 1) / window.duration : 0;
  const couldLimit = station === bottleneck || utilizationIfSingle > (bottleneck?.observed.utilization ?? 1);
  if (serversBasis !== 'inferred' || !couldLimit) return undefined;
  return (
    `${quote(name)} is known only by whole stays, from which ${count} ${servers === 1 ? 'was' : 'were'} inferred. ` +
    'The saturation point depends on that: confirm it with --servers.'
  );
}

function overCapacity({ name, servers, observed }: StationResult): string | undefined {
  if (servers === 'infinite' || (observed.utilization ?? 0) <= OVER_CAPACITY) return undefined;
  return `${quote(name)} did more work than ${counted(servers, 'server')} can; check --servers and the timestamps.`;
}

/** One station under two spellings would pass for two, each with half the load. */
function lookalikes({ stations }: WindowResult): string | undefined {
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

function unmeasured({ stations, observed }: WindowResult): string | undefined {
  const matters = (station: StationResult): boolean =>
    station.serviceTime === null || (station.observed.residenceTime ?? 0) > NEGLIGIBLE * (observed.responseTime ?? 0);
  const names = stations
    .filter((station) => station.serviceVariability === null && matters(station))
    .map((station) => quote(station.name));
  if (names.length === 0) return undefined;
  return `Too few services were seen whole at ${names.join(', ')} to measure service time or its variability.`;
}
