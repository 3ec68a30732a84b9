/** Systems of any number of stations. Each station gets about as many visits a minute, however many there are. */
import { simulate } from '@kneepoint/simulator';
import type { Model, Station, Step } from '@kneepoint/solver';
import type { TraceEvent } from '@kneepoint/trace';
import { tracedEvents } from '../accuracy/calls/simulated-spans';

const VISITS_A_SECOND = 4;
const USERS = 40;

/** Where a request goes at random, it makes about this many visits. */
const RANDOM_VISITS = 10;
const CALLEES = 3;

export interface WideSystem {
  label: string;
  events(stations: number, seconds: number): TraceEvent[];
}

const listOf = <Item>(length: number, make: (index: number) => Item): Item[] =>
  Array.from({ length }, (_, index) => make(index));

/** The first is the bottleneck. The rest share a second of work, so that a request never takes much longer. */
function stationsOf(count: number, mostServers: number): Station[] {
  const usual = Math.min(0.04, 1 / count);
  return listOf(count, (index) => ({
    name: `s${index}`,
    serviceTime: index === 0 ? 0.12 : usual * (0.5 + (index % 7) / 7),
    servers: 1 + (index % mostServers),
  }));
}

function inRow(count: number, mostServers: number): Model {
  const stations = stationsOf(count, mostServers);
  const flow = stations.map(({ name }) => ({ visit: name }));
  return { users: USERS, thinkTime: USERS / VISITS_A_SECOND - 1, stations, flow };
}

function atRandom(count: number, mostServers: number, classes: number, load: 'users' | 'arrivals'): Model {
  const stations = stationsOf(count, mostServers);
  const rate = (VISITS_A_SECOND * count) / RANDOM_VISITS / classes;
  const users = USERS / classes;
  const own = load === 'users' ? { users, thinkTime: users / rate } : { arrivalRate: rate };
  const visits = RANDOM_VISITS / count;
  if (classes === 1) return { ...own, stations: stations.map((station) => ({ ...station, visits })) };
  const usage = Object.fromEntries(stations.map(({ name }) => [name, { visits }]));
  return { stations, classes: listOf(classes, (index) => ({ name: `c${index}`, ...own, stations: usage })) };
}

/** Each route is a tree of services, at every other level of which the calls are made side by side. */
function inTrees(count: number, servicesARoute: number): Model {
  const stations = stationsOf(count, 1);
  const routes = Math.ceil(count / servicesARoute);
  const serve = (route: number, place: number): Step[] => {
    const { name } = stations[route * servicesARoute + place] ?? {};
    if (name === undefined || place >= servicesARoute) return [];
    const calls = listOf(CALLEES, (order) => serve(route, CALLEES * place + order + 1)).flat();
    const arranged = place % 2 === 1 && calls.length > 1 ? [{ parallel: calls }] : calls;
    return [{ name: `${name} /route${route}`, steps: [{ visit: name }, ...arranged] }];
  };
  const oneOf = listOf(routes, (route) => ({ probability: 1 / routes, steps: serve(route, 0) }));
  return { users: USERS, thinkTime: USERS / VISITS_A_SECOND / routes, stations, flow: [{ oneOf }] };
}

function simulated(label: string, modelOf: (stations: number) => Model, { hasStarts = true } = {}): WideSystem {
  return {
    label,
    events: (stations, duration) =>
      Array.from(simulate(modelOf(stations), { duration }), (event) =>
        hasStarts ? event : { ...event, start: undefined },
      ),
  };
}

function traced(label: string, servicesARoute: (stations: number) => number): WideSystem {
  return {
    label,
    events(stations, seconds) {
      const model = inTrees(stations, servicesARoute(stations));
      const interactions = VISITS_A_SECOND * seconds * Math.ceil(stations / servicesARoute(stations));
      const events = tracedEvents(model, { seed: 1, interactions, own: model.stations.map(({ name }) => name) });
      return events.filter(({ end }) => end < seconds);
    },
  };
}

export const WIDE_SYSTEMS: WideSystem[] = [
  simulated('In a row', (stations) => inRow(stations, 1)),
  simulated('In a row, several servers, whole stays', (stations) => inRow(stations, 4), { hasStarts: false }),
  simulated('At random', (stations) => atRandom(stations, 1, 1, 'users')),
  simulated('At random, several servers, 40 open classes', (stations) => atRandom(stations, 4, 40, 'arrivals')),
  simulated('At random, several servers, 4 classes of user', (stations) => atRandom(stations, 4, 4, 'users')),
  traced('Spans, one route through all', (stations) => stations),
  traced('Spans, up to 34 routes', (stations) => Math.max(10, Math.ceil(stations / 34))),
];
