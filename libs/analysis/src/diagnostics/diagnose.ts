/** Reasons to doubt a window's figures, in plain words. They never change a figure. */
import type { StationTraits } from '@kneepoint/estimation';
import type { WindowSummary } from '@kneepoint/windows';
import type { Note } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';
import { littlesLaw, openLoad, roughness, shiftingLoad, unseenThinkers } from './load';
import { notesAbout } from './note';
import { poorFit, unexplainedTime } from './response';
import { doubtfulServers, lookalikes, overCapacity, unmeasured } from './stations';
import { correlatedAcrossJobs, correlatedWithinJobs } from './transitions';

export function diagnose(result: WindowResult, window: WindowSummary, traits: readonly StationTraits[]): Note[] {
  const isModelled = result.predicted.throughput !== null;
  const aboutModel = (): Note[] => [
    ...notesAbout('load', roughness(result), unseenThinkers(result, window), shiftingLoad(result, window)),
    ...notesAbout(
      'fit',
      littlesLaw(result, window),
      unexplainedTime(result),
      poorFit(result),
      correlatedAcrossJobs(window),
    ),
    ...notesAbout('saturation', ...traits.map((each) => doubtfulServers(each, result, window))),
    ...notesAbout('aside', correlatedWithinJobs(result, window)),
  ];
  return [
    ...(isModelled ? aboutModel() : []),
    ...notesAbout('aside', openLoad(result, window)),
    ...notesAbout('saturation', ...result.stations.map(overCapacity), lookalikes(result)),
    ...notesAbout('data', window.detail?.sampled.count ? undefined : unmeasured(result)),
  ];
}
