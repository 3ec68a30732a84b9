import type { Finding } from '@kneepoint/wording';
import { checkFlow } from './check-flow';
import { checkTransitions } from './check-transitions';
import { findNamed } from './find-named';
import type { Step } from './flow';
import { ModelError } from './model-error';
import { TERMINAL, type Model, type Station, type Transitions, type Variant } from './network-model';
import { withoutOverlap } from './overlap';

/** One class of jobs and its use of the stations. A model without classes is a single workload. */
export type Workload = {
  /** Every station of the model, in order. One with no `visits` has a row in `transitions`. */
  stations: Station[];
  transitions?: Transitions | undefined;
  /** With a flow, `visits` are those that it makes, and a `serviceTime` is only the default for a visit. */
  flow?: Step[] | undefined;
} & ({ users: number; thinkTime: number; arrivalRate?: undefined } | { arrivalRate: number; users?: undefined });

/** Checks the load of a model, with a class's or an envelope bound's differences applied. */
export function workloadOf(model: Model, variant: Variant | undefined, findings: Finding[]): Workload {
  const changes = new Map(Object.entries(variant?.stations ?? {}));
  const stranger = [...changes.keys()].find((name) => !findNamed(model.stations, name));
  if (stranger !== undefined) throw new ModelError(['stations', stranger], 'is not a station of this model');

  const flow = variant?.flow ?? (variant?.transitions ? undefined : model.flow);
  if (flow) return Object.assign(loadOf(model, variant), { stations: stationsInFlow(flow, model, variant), flow });

  const given = variant?.transitions ?? model.transitions;
  // A class with routes of its own need not go everywhere.
  const routed = model.stations.filter(({ name }) => given && (!variant?.transitions || Object.hasOwn(given, name)));
  const transitions = given && checkTransitions(given, routed, findings);

  const isRouted = new Set(routed);

  const stations = model.stations.map((station, index): Station => {
    const change = changes.get(station.name);
    const inherited = variant?.transitions ? undefined : station.visits;
    const visits = change?.visits ?? inherited ?? (variant && !isRouted.has(station) ? 0 : undefined);
    const serviceTime = change?.serviceTime ?? station.serviceTime;
    const refuse = (problem: string): never => {
      throw new ModelError(['stations', variant ? station.name : index], `${JSON.stringify(station.name)} ${problem}`);
    };
    if (visits === undefined && !given) refuse('needs visits, since the model has no transitions');
    if (visits && given && !isRouted.has(station)) refuse('has visits, but no row in the transitions');
    if (serviceTime !== undefined && station.serviceTimes) refuse('has both serviceTime and serviceTimes; give one');
    if (serviceTime === undefined && !station.serviceTimes && !(variant && visits === 0)) {
      refuse('needs serviceTime or serviceTimes');
    }
    return withoutOverlap(withUse(station, visits, serviceTime), station.serviceTime);
  });
  if (stations.every(({ visits }) => visits === 0)) throw new ModelError(['stations'], 'no station has any visits');
  return Object.assign(loadOf(model, variant), { stations, transitions });
}

/** One answer checks a model dozens of times, and a spread that adds a field costs several times as much as this. */
function withUse(station: Station, visits: number | undefined, serviceTime: number | undefined): Station {
  return Object.assign({}, station, { visits, serviceTime });
}

function stationsInFlow(flow: Step[], model: Model, variant: Variant | undefined): Station[] {
  if ((variant ?? model).transitions) throw new ModelError(['transitions'], 'cannot be used beside a flow; give one');
  const changes = new Map(Object.entries(variant?.stations ?? {}));
  const stations = model.stations.map((station): Station => {
    const change = changes.get(station.name);
    if (change?.visits !== undefined)
      throw new ModelError(
        ['stations', station.name, 'visits'],
        'cannot be used beside a flow, which gives the visits',
      );
    return withUse(station, undefined, change?.serviceTime ?? station.serviceTime);
  });
  const visits = checkFlow(flow, stations, model);
  for (const station of stations) station.visits = visits.get(station.name) ?? 0;
  return stations;
}

function loadOf(model: Model, variant: Variant = {}): { users: number; thinkTime: number } | { arrivalRate: number } {
  const { users, arrivalRate } = variant.users === undefined && variant.arrivalRate === undefined ? model : variant;
  if (arrivalRate !== undefined) {
    if (users !== undefined)
      throw new ModelError(['arrivalRate'], 'makes a load open, and users makes it closed; give one');
    if ((model.classes || 'thinkTime' in variant ? variant : model).thinkTime !== undefined) {
      throw new ModelError(['thinkTime'], 'has no meaning beside arrivalRate');
    }
    return { arrivalRate };
  }
  if (users === undefined) throw new ModelError(['users'], 'is missing; give users, or arrivalRate for an open load');
  const thinkTime = variant.thinkTime ?? model.thinkTime;
  if (thinkTime === undefined) throw new ModelError(['thinkTime'], 'is missing; give a time in seconds from 0 up');
  return { users, thinkTime };
}

/**
 * A workload's transitions. Visits alone leave the order open, and by convention each stop is then drawn in
 * proportion to them, and the number of stops is geometric.
 */
export function routingOf({ stations, transitions }: Workload): Map<string, [to: string, probability: number][]> {
  if (transitions) return new Map(Object.entries(transitions).map(([from, row]) => [from, Object.entries(row)]));
  const total = stations.reduce((sum, { visits = 0 }) => sum + visits, 0);
  const route = (onward: number): [string, number][] => {
    const stops = stations.map(({ name, visits = 0 }): [string, number] => [name, (onward * visits) / total]);
    return [[TERMINAL, 1 - onward] as [string, number], ...stops].filter(([, probability]) => probability > 0);
  };
  const afterStation = route(Math.max(0, 1 - 1 / total));
  return new Map([[TERMINAL, route(Math.min(1, total))], ...stations.map(({ name }) => [name, afterStation] as const)]);
}
