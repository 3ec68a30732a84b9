import { findNamed } from '@kneepoint/model';
import type { WindowSummary } from '@kneepoint/windows';
import { withCalls } from './calls/observe-calls';
import { observeCounters } from './counters/observe-counters';
import type { Observation } from './observation';

export function observe(window: WindowSummary): Observation {
  return withCalls(observeTotals(window), window);
}

/** Each station by itself, with nothing inferred from how calls nest. */
export function observeTotals(window: WindowSummary): Observation {
  const resources = window.stations.map((stays) => ({
    name: stays.name,
    kind: stays.kind,
    servers: stays.declaredServers,
    completions: stays.stays.count,
    stays,
    departures: window.detail && findNamed(window.detail.departures, stays.name),
  }));
  if (window.counters) return observeCounters(window, window.counters, resources);
  return { duration: window.duration, interactions: window.responses.count, resources, requests: window };
}
