import { TERMINAL, compareKeys } from '@kneepoint/trace';
import type { Departures } from './breakdown/breakdown';
import { measureDepartures } from './breakdown/departures';
import { firstHost } from './first-host';
import type { HeldEvents } from './held-events';
import { HistogramTally } from './histogram';
import { addSample, emptyMoments } from './moments';
import { Intervals } from './occupancy';
import type { WindowOptions } from './options';
import { placeOf } from './place-of';
import { sampleOf, type Sample } from './sample';
import { scratchIds } from './scratch';
import { overlap, type Span } from './span';
import type { StationSummary } from './summary';

/** Times are split at the span's ends; a completion counts in the span where it happens. */
export function summarizeStations(
  held: HeldEvents,
  begun: Int32Array,
  span: Span,
  { servers: declared, hosts }: Pick<WindowOptions, 'servers' | 'hosts'>,
): { stations: StationSummary[]; departures: Departures[] } {
  const stations = groupByStation(held, begun);
  const departures: Departures[] = [];
  const summaries = [...stations]
    .sort(([left], [right]) => compareKeys(left, right))
    .map(([name, { kind, stays, runsOn }]) => {
      const declaredServers = declared.get(name);
      const host = hosts?.get(name) ?? runsOn;
      const present = new Intervals(stays.length);
      const measures = measure(held, stays, span, present);
      if (kind !== 'delay') departures.push(measureDepartures(name, held, stays, present, span));
      return {
        name,
        kind,
        ...(declaredServers && { declaredServers }),
        ...(host !== undefined && { host }),
        ...measures,
      };
    });
  return { stations: summaries, departures };
}

interface Group {
  kind: StationSummary['kind'];
  runsOn: string | undefined;
  number: number;
  count: number;
  stays: Int32Array;
}

function groupByStation(held: HeldEvents, events: Int32Array): Map<string, Group> {
  const stations = new Map<string, Group>();
  const numbers = scratchIds.take(events.length).fill(-1);
  let name: string | undefined;
  let group: Group | undefined;
  for (let index = 0; index < events.length; index++) {
    const { station, kind, runsOn } = held.label(events[index] ?? 0);
    if (kind === TERMINAL) continue;
    if (station !== name) group = stations.get(station);
    name = station;
    if (!group) {
      group = { kind, runsOn, number: stations.size, count: 0, stays: events };
      stations.set(station, group);
    }
    if (runsOn !== group.runsOn) group.runsOn = firstHost(group.runsOn, runsOn);
    numbers[index] = group.number;
    group.count++;
  }
  const groups = [...stations.values()];
  for (const each of groups) {
    each.stays = scratchIds.take(each.count);
    each.count = 0;
  }
  for (let index = 0; index < events.length; index++) {
    const number = numbers[index] ?? -1;
    group = number < 0 ? undefined : groups[number];
    if (group) group.stays[group.count++] = events[index] ?? 0;
  }
  return stations;
}

function measure(
  held: HeldEvents,
  events: Int32Array,
  span: Span,
  present: Intervals,
): Omit<StationSummary, 'name' | 'kind'> {
  const stays = emptyMoments();
  const services = emptyMoments();
  const stayTally = new HistogramTally();
  const serviceTally = new HistogramTally();
  const inService = new Intervals(events.length);
  const byServer = new Map<string, number>();
  let presentTime = 0;
  let busyTime = 0;
  let lacksStarts = false;

  for (let index = 0; index < events.length; index++) {
    const id = events[index] ?? 0;
    const arrive = held.arrive(id);
    const start = held.start(id);
    const end = held.end(id);
    present.add(arrive, end);
    presentTime += overlap(arrive, end, span);
    if (end < span.to) addSample(stays, end - arrive);
    if (Number.isNaN(start)) {
      if (end < span.to) stayTally.add(end - arrive);
      lacksStarts = true;
      continue;
    }
    const busy = overlap(start, end, span);
    inService.add(start, end);
    busyTime += busy;
    if (end < span.to) {
      addSample(services, end - start);
      serviceTally.add(end - start);
    }
    const { server } = held.label(id);
    if (server !== undefined) byServer.set(server, (byServer.get(server) ?? 0) + busy);
  }

  return {
    stays: sampleOf(stays, stayTally),
    services: sampleOf(services, serviceTally),
    loneStays: lacksStarts ? measureLoneStays(held, events, present.loneOpenings(span)) : emptyMoments(),
    presentTime,
    busyTime,
    byQueueLength: present.sweep(span),
    byBusyServers: inService.sweep(span).map(([level, seconds]) => [level, seconds]),
    byServer: [...byServer].sort(([left], [right]) => compareKeys(left, right)),
  };
}

/** Those without a `start` that found the station empty, as it was at each of `openings`. */
function measureLoneStays(held: HeldEvents, events: Int32Array, openings: Float64Array): Sample {
  const stays = emptyMoments();
  const tally = new HistogramTally();
  let place = 0;
  for (let index = 0; index < events.length; index++) {
    const id = events[index] ?? 0;
    const arrive = held.arrive(id);
    place = placeOf(arrive, openings, place);
    if (openings[place] !== arrive || !Number.isNaN(held.start(id))) continue;
    addSample(stays, held.end(id) - arrive);
    tally.add(held.end(id) - arrive);
  }
  return sampleOf(stays, tally);
}
