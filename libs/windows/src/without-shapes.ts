import type { Moments } from './moments';
import type { WindowSummary } from './summary';

/** A summary with only its sums, which merges in half the time: no histograms, routes or users. */
export function withoutShapes(summary: WindowSummary): WindowSummary {
  const { stations, detail } = summary;
  return {
    ...summary,
    stations: stations.map((station) => ({
      ...station,
      stays: momentsOf(station.stays),
      services: momentsOf(station.services),
      loneStays: momentsOf(station.loneStays),
    })),
    transitions: [],
    detail: detail && {
      ...detail,
      classes: detail.classes.map((each) => ({ ...each, responses: momentsOf(each.responses) })),
      departures: detail.departures.map((each) => ({ ...each, gaps: momentsOf(each.gaps), sharedServices: undefined })),
      users: [],
      routes: [],
      successions: [],
      paces: undefined,
    },
  };
}

function momentsOf({ count, mean, squaredDeviations }: Moments): Moments {
  return { count, mean, squaredDeviations };
}
