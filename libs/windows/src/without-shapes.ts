import type { Departures } from './breakdown/breakdown';
import type { Moments } from './moments';
import type { StationSummary, WindowSummary } from './summary';

/** A summary with only its sums, which merges in half the time: no histograms, routes or users. */
export function withoutShapes(summary: WindowSummary): WindowSummary {
  const { stations, detail } = summary;
  return {
    ...summary,
    stations: stations.map(stationSums),
    transitions: [],
    detail: detail && {
      ...detail,
      classes: detail.classes.map((each) => ({ ...each, responses: momentsOf(each.responses) })),
      departures: detail.departures.map(departureSums),
      users: [],
      routes: [],
      successions: [],
      paces: undefined,
    },
  };
}

export function stationSums(station: StationSummary): StationSummary {
  const { stays, services, loneStays } = station;
  return { ...station, stays: momentsOf(stays), services: momentsOf(services), loneStays: momentsOf(loneStays) };
}

export function departureSums({
  name,
  byQueueLength,
  gaps,
  gapsByQueueLength,
  companions,
  overtakes,
}: Departures): Departures {
  return { name, byQueueLength, gaps: momentsOf(gaps), gapsByQueueLength, companions, overtakes };
}

function momentsOf({ count, mean, squaredDeviations }: Moments): Moments {
  return { count, mean, squaredDeviations };
}
