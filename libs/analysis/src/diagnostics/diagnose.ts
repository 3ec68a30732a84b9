/** Reasons to doubt a window's figures. */
import type { StationTraits } from '@kneepoint/estimation';
import type { WindowSummary } from '@kneepoint/windows';
import type { Finding } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';
import { failedRequests, littlesLaw, openLoad, roughness, shiftingLoad, unseenThinkers } from './load';
import { poorFit, unexplainedTime } from './response';
import { coarseService, doubtfulServers, lookalikes, overCapacity, unmeasured } from './stations';
import { correlatedAcrossJobs, correlatedWithinJobs } from './transitions';

export function diagnose(result: WindowResult, window: WindowSummary, traits: readonly StationTraits[]): Finding[] {
  const isModelled = result.predicted.throughput !== null;
  const aboutModel = (): (Finding | undefined)[] => [
    roughness(result),
    unseenThinkers(result, window),
    shiftingLoad(result, window),
    littlesLaw(result, window),
    unexplainedTime(result, window),
    poorFit(result),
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
