/** Reasons to doubt a window's figures. They never change a figure. */
import type { Estimation, StationTraits } from '@kneepoint/estimation';
import type { WindowSummary } from '@kneepoint/windows';
import type { Finding, FindingCode } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';
import { diagnoseCounters } from './counters';
import { littlesLaw, openLoad, roughness, shiftingLoad, unseenThinkers } from './load';
import { poorFit, unexplainedTime } from './response';
import { doubtfulServers, lookalikes, overCapacity, unmeasured } from './stations';
import { correlatedAcrossJobs, correlatedWithinJobs } from './transitions';

/** These take every station to be traced, and routes to be the model's. */
const OF_TRACED_STATIONS: ReadonlySet<FindingCode> = new Set([
  'unexplained-time',
  'poor-fit',
  'service-unmeasured',
  'correlated-routes',
]);

export function diagnose(result: WindowResult, window: WindowSummary, estimation: Estimation): Finding[] {
  if (!estimation.observation.counted) return diagnoseEvents(result, window, estimation.traits);
  const traced = result.stations.filter(({ name }) =>
    estimation.observation.resources.some((each) => each.name === name && each.stays),
  );
  const ofEvents = estimation.observation.requests
    ? diagnoseEvents(
        result,
        window,
        estimation.traits.filter(({ name }) => traced.some((each) => each.name === name)),
      )
    : [roughness(result), ...result.stations.map(overCapacity)].filter((each) => each !== undefined);
  return [...diagnoseCounters(result, estimation), ...ofEvents.filter(({ code }) => !OF_TRACED_STATIONS.has(code))];
}

function diagnoseEvents(result: WindowResult, window: WindowSummary, traits: readonly StationTraits[]): Finding[] {
  const isModelled = result.predicted.throughput !== null;
  const aboutModel = (): (Finding | undefined)[] => [
    roughness(result),
    unseenThinkers(result, window),
    shiftingLoad(result, window),
    littlesLaw(result, window),
    unexplainedTime(result),
    poorFit(result),
    correlatedAcrossJobs(window),
    ...traits.map((each) => doubtfulServers(each, result, window)),
    correlatedWithinJobs(result, window),
  ];
  return [
    ...(isModelled ? aboutModel() : []),
    openLoad(result, window),
    ...result.stations.map(overCapacity),
    lookalikes(result),
    window.detail?.sampled.count ? undefined : unmeasured(result),
  ].filter((each) => each !== undefined);
}
