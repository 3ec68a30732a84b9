import { mergeBreakdowns } from './breakdown/merge-breakdown';
import { hasOnlyCounters } from './counters/counter-window';
import { mergeCounters } from './counters/merge-counters';
import { firstHost } from './first-host';
import { combineMoments } from './moments';
import { addRows, mergeByKey } from './rows';
import { combineSamples } from './sample';
import { addSkipped } from './skipped';
import { mergeSpans } from './span-summary';
import { SUMMARY_VERSION, type StationSummary, type WindowSummary } from './summary';

/** The summary of both windows together. They must be of one system, and neither their events nor their counters may overlap. */
export function mergeSummaries(left: WindowSummary, right: WindowSummary): WindowSummary {
  if (left.system !== right.system) {
    throw new RangeError(`Cannot merge summaries of different systems: ${left.system} and ${right.system}`);
  }

  const merged = mergeEvents(left, right);
  const earlier = (left.end > right.end ? right : left).counters;
  const later = (left.end > right.end ? left : right).counters;
  const counters = earlier && later ? mergeCounters(earlier, later) : (earlier ?? later);
  return counters ? { ...merged, counters } : merged;
}

function mergeEvents(left: WindowSummary, right: WindowSummary): WindowSummary {
  // A window with no events must not cost the other its breakdown, or its distance from the trace's ends.
  if (hasOnlyCounters(left) || hasOnlyCounters(right)) {
    return {
      ...(hasOnlyCounters(left) ? right : left),
      start: Math.min(left.start, right.start),
      end: Math.max(left.end, right.end),
      skipped: addSkipped(left.skipped, right.skipped),
    };
  }

  const spans = mergeSpans(left.spans, right.spans);
  return {
    version: SUMMARY_VERSION,
    system: left.system,
    start: Math.min(left.start, right.start),
    end: Math.max(left.end, right.end),
    duration: left.duration + right.duration,
    sinceTraceStart: Math.min(left.sinceTraceStart, right.sinceTraceStart),
    untilTraceEnd: (left.end > right.end ? left : right).untilTraceEnd,
    responses: combineMoments(left.responses, right.responses),
    thinks: combineMoments(left.thinks, right.thinks),
    waitingTime: left.waitingTime + right.waitingTime,
    thinkingTime: left.thinkingTime + right.thinkingTime,
    firstRequests: left.firstRequests + right.firstRequests,
    joins: left.joins + right.joins,
    overlaps: left.overlaps + right.overlaps,
    stations: mergeByKey(left.stations, right.stations, (station) => station.name, mergeStations),
    transitions: addRows(left.transitions, right.transitions, 2),
    skipped: addSkipped(left.skipped, right.skipped),
    ...(left.detail && right.detail && { detail: mergeBreakdowns(left.detail, right.detail) }),
    ...(spans && { spans }),
  };
}

export function mergeStations(left: StationSummary, right: StationSummary): StationSummary {
  const declaredServers = right.declaredServers ?? left.declaredServers;
  const host = firstHost(left.host, right.host);
  return {
    name: left.name,
    kind: left.kind,
    ...(declaredServers && { declaredServers }),
    ...(host !== undefined && { host }),
    stays: combineSamples(left.stays, right.stays),
    services: combineSamples(left.services, right.services),
    loneStays: combineSamples(left.loneStays, right.loneStays),
    presentTime: left.presentTime + right.presentTime,
    busyTime: left.busyTime + right.busyTime,
    byQueueLength: addRows(left.byQueueLength, right.byQueueLength),
    byBusyServers: addRows(left.byBusyServers, right.byBusyServers),
    byServer: addRows(left.byServer, right.byServer),
  };
}
