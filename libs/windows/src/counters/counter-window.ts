import { emptyMoments } from '../moments';
import { noneSkipped } from '../skipped';
import { SUMMARY_VERSION, type WindowSummary } from '../summary';
import type { Counters } from './counters';

/**
 * The summary of a window that has counters and no events. Its `duration` is 0, as no trace covers any of it, so it
 * can be merged with the events' summary of the same window.
 */
export function counterWindow(
  { system, start, end }: Pick<WindowSummary, 'system' | 'start' | 'end'>,
  counters: Counters,
): WindowSummary {
  return {
    version: SUMMARY_VERSION,
    system,
    start,
    end,
    duration: 0,
    sinceTraceStart: 0,
    untilTraceEnd: null,
    responses: emptyMoments(),
    thinks: emptyMoments(),
    waitingTime: 0,
    thinkingTime: 0,
    firstRequests: 0,
    joins: 0,
    overlaps: 0,
    stations: [],
    transitions: [],
    skipped: noneSkipped(),
    counters,
  };
}

/** Whether counters are all that a window has. */
export function hasOnlyCounters({ counters, duration, responses, stations }: WindowSummary): boolean {
  return counters !== undefined && duration === 0 && responses.count === 0 && stations.length === 0;
}
