/** Reasons to doubt a window's figures. */
import type { Estimation, StationTraits } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import type { Intervals } from '@kneepoint/prediction';
import type { WindowSummary } from '@kneepoint/windows';
import type { Finding, FindingCode } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';
import { diagnoseCounters } from './counters';
import { failedRequests, littlesLaw, openLoad, roughness, shiftingLoad, unseenThinkers } from './load';
import { poorFit, unexplainedTime } from './response';
import { coarseService, doubtfulServers, lookalikes, overCapacity, unmeasured } from './stations';
import { correlatedAcrossJobs, correlatedWithinJobs } from './transitions';

/** These take every station to be traced, and routes to be the model's. */
const OF_TRACED_STATIONS: ReadonlySet<FindingCode> = new Set([
  'unexplained-time',
  'poor-fit',
  'service-unmeasured',
  'correlated-routes',
  'bursty-work',
]);

/** These take a request to be at one station at a time, and to choose the next by chance. */
const OF_PLAIN_ROUTES: ReadonlySet<FindingCode> = new Set([
  'unexplained-time',
  'service-unmeasured',
  'correlated-routes',
  'bursty-work',
]);

export function diagnose(
  result: WindowResult,
  window: WindowSummary,
  estimation: Estimation,
  intervals: () => Intervals,
): Finding[] {
  const { counted, requests, resources } = estimation.observation;
  if (!counted) {
    const found = diagnoseEvents(result, window, estimation.traits, intervals);
    return 'flows' in estimation.fit ? found.filter(({ code }) => !OF_PLAIN_ROUTES.has(code)) : found;
  }
  const traced = estimation.traits.filter(({ name }) => findNamed(resources, name)?.stays);
  const ofEvents = requests ? diagnoseEvents(result, window, traced, intervals) : diagnoseTotals(result);
  return [...diagnoseCounters(result, estimation), ...ofEvents.filter(({ code }) => !OF_TRACED_STATIONS.has(code))];
}

function diagnoseTotals(result: WindowResult): Finding[] {
  const isModelled = result.predicted.throughput !== null;
  const found = [
    isModelled ? roughness(result) : undefined,
    failedRequests(result),
    ...result.stations.map(overCapacity),
  ];
  return found.filter((each) => each !== undefined);
}

function diagnoseEvents(
  result: WindowResult,
  window: WindowSummary,
  traits: readonly StationTraits[],
  intervals: () => Intervals,
): Finding[] {
  const isModelled = result.predicted.throughput !== null;
  const aboutModel = (): (Finding | undefined)[] => [
    roughness(result),
    unseenThinkers(result, window),
    shiftingLoad(result, window),
    littlesLaw(result, window),
    unexplainedTime(result, window),
    poorFit(result, intervals),
    coarseService(result, window),
    correlatedAcrossJobs(window),
    ...traits.map((each) => doubtfulServers(each, result, window)),
    correlatedWithinJobs(result, window),
  ];
  return [
    ...(isModelled ? aboutModel() : []),
    failedRequests(result),
    openLoad(result, window),
    ...result.stations.map(overCapacity),
    lookalikes(result),
    window.detail?.sampled.count ? undefined : unmeasured(result),
  ].filter((each) => each !== undefined);
}
