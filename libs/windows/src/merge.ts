import { combineMoments } from './moments';
import { compareKeys } from './ordering';
import { addSkipped } from './skipped';
import { SUMMARY_VERSION, type StationSummary, type WindowSummary } from './summary';
import { TransitionCounts } from './transition-counts';

/** The summary of both windows together. They must be of one system and must not overlap. */
export function mergeSummaries(left: WindowSummary, right: WindowSummary): WindowSummary {
  if (left.system !== right.system) {
    throw new RangeError(`Cannot merge summaries of different systems: ${left.system} and ${right.system}`);
  }
  const transitions = new TransitionCounts();
  for (const row of [...left.transitions, ...right.transitions]) transitions.add(...row);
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
    transitions: transitions.rows(),
    skipped: addSkipped(left.skipped, right.skipped),
  };
}

function mergeStations(left: StationSummary, right: StationSummary): StationSummary {
  const declaredServers = right.declaredServers ?? left.declaredServers;
  return {
    name: left.name,
    kind: left.kind,
    ...(declaredServers && { declaredServers }),
    stays: combineMoments(left.stays, right.stays),
    services: combineMoments(left.services, right.services),
    loneStays: combineMoments(left.loneStays, right.loneStays),
    presentTime: left.presentTime + right.presentTime,
    busyTime: left.busyTime + right.busyTime,
    byQueueLength: addRows(left.byQueueLength, right.byQueueLength),
    byBusyServers: addRows(left.byBusyServers, right.byBusyServers),
    byServer: addRows(left.byServer, right.byServer),
  };
}

function addRows<Row extends [key: string | number, ...sums: number[]]>(left: Row[], right: Row[]): Row[] {
  const add = ([key, ...sums]: Row, [, ...more]: Row): Row =>
    [key, ...sums.map((sum, column) => sum + (more[column] ?? 0))] as Row;
  return mergeByKey(left, right, ([key]) => key, add);
}

function mergeByKey<Item>(
  left: Item[],
  right: Item[],
  keyOf: (item: Item) => string | number,
  combine: (left: Item, right: Item) => Item,
): Item[] {
  const merged = new Map(left.map((item) => [keyOf(item), item]));
  for (const item of right) {
    const earlier = merged.get(keyOf(item));
    merged.set(keyOf(item), earlier ? combine(earlier, item) : item);
  }
  return [...merged.values()].sort((first, second) => compareKeys(keyOf(first), keyOf(second)));
}
