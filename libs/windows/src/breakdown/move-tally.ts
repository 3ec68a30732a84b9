import { compareKeys } from '@kneepoint/trace';
import { scratchTimes } from '../scratch';
import { sortTimes } from '../sort-times';
import type { Span } from '../span';
import type { WindowSummary } from '../summary';
import type { Breakdown } from './breakdown';

/** Three stations' numbers, or a time and one, are packed into a double, which sorts and hashes far faster. */
const RADIX = 2 ** 10;
const WIDE_RADIX = 2 ** 17;
const TIME_STEPS = 2 ** 35;

/** A diagnostic needs no more moves out of one station than this, and they have to be sorted. */
const MOST_SUCCESSIONS = 5000;

const FEW = 8;

interface Route {
  before: number;
  to: number;
  count: number;
}

interface Place {
  name: string;
  /** By the station before and the station after, packed. */
  routes: Map<number, Route>;
  /** Those among the first few stations, again. */
  common: (Route | undefined)[];
  departures: number[];
}

/** Counts the moves between stations in one span. */
export class MoveTally {
  private readonly numbers = new Map<string, number>();
  private readonly places: Place[] = [];

  constructor(private readonly span: Span) {}

  numberOf(name: string): number {
    // Comparing a few names beats hashing one.
    const { places } = this;
    for (let index = 0; index < places.length && index < FEW; index++) if (places[index]?.name === name) return index;
    let number = this.numbers.get(name);
    if (number === undefined) {
      number = this.places.length;
      this.numbers.set(name, number);
      this.places.push({ name, routes: new Map(), common: new Array<undefined>(FEW * FEW), departures: [] });
    }
    return number;
  }

  nameOf(number: number): string {
    return this.places[number]?.name ?? '';
  }

  /** `time` is when the job left `from`. */
  add(before: number, from: number, to: number, time: number): void {
    const place = this.places[from];
    if (!place) return;
    const route = before < FEW && to < FEW ? commonRouteOf(place, before, to) : routeOf(place, before, to);
    route.count++;

    const position = (time - this.span.from) / (this.span.to - this.span.from);
    if (position >= 0 && position < 1) place.departures.push(Math.floor(position * TIME_STEPS) * WIDE_RADIX + to);
  }

  rows(): Pick<Breakdown, 'routes' | 'successions'> & Pick<WindowSummary, 'transitions'> {
    const transitions: WindowSummary['transitions'] = [];
    const successions: Breakdown['successions'] = [];
    // Names are put in order once. Among many stations, nearly every move has a row, and numbers sort far faster.
    const inOrder = [...this.places.keys()].sort((left, right) => compareKeys(this.nameOf(left), this.nameOf(right)));
    const ranks = new Int32Array(inOrder.length);
    for (const [rank, number] of inOrder.entries()) ranks[number] = rank;
    const byRank = (left: number, right: number): number => (ranks[left] ?? 0) - (ranks[right] ?? 0);

    const routes = inOrder.map((): Breakdown['routes'] => []);
    for (const from of inOrder) {
      const place = this.places[from];
      if (!place) continue;
      const totals = new Map<number, number>();
      for (const { before, to, count } of [...place.routes.values()].sort((left, right) => byRank(left.to, right.to))) {
        routes[ranks[before] ?? 0]?.push([this.nameOf(before), place.name, this.nameOf(to), count]);
        totals.set(to, (totals.get(to) ?? 0) + count);
      }
      for (const [to, count] of totals) transitions.push([place.name, this.nameOf(to), count]);
      if (totals.size > 1) successions.push([place.name, ...countSuccessions(place.departures)]);
    }
    return { routes: ([] as Breakdown['routes']).concat(...routes), transitions, successions };
  }
}

function commonRouteOf(place: Place, before: number, to: number): Route {
  const index = before * FEW + to;
  place.common[index] ??= routeOf(place, before, to);
  return place.common[index];
}

function routeOf({ routes }: Place, before: number, to: number): Route {
  // Small keys stay machine integers.
  const key = before < RADIX && to < RADIX ? before * RADIX + to : -(before * 2 ** 26 + to);
  let route = routes.get(key);
  if (!route) {
    route = { before, to, count: 0 };
    routes.set(key, route);
  }
  return route;
}

function countSuccessions(departures: readonly number[]): [pairs: number, repeats: number] {
  let latest = 0;
  for (const packed of departures) if (packed > latest) latest = packed;
  const until = Math.min(1, MOST_SUCCESSIONS / departures.length) * latest;
  const early = scratchTimes.take(departures.length);
  let count = 0;
  for (const packed of departures) if (packed <= until) early[count++] = packed;
  const sorted = sortTimes(early.subarray(0, count));
  let pairs = 0;
  let repeats = 0;
  let lastTime = NaN;
  let lastPlace = NaN;
  for (let index = 0; index < count; index++) {
    const packed = sorted[index] ?? 0;
    const time = Math.floor(packed / WIDE_RADIX);
    const place = packed - time * WIDE_RADIX;
    // Moves with one timestamp have no order.
    if (time > lastTime) {
      pairs++;
      if (place === lastPlace) repeats++;
    }
    lastTime = time;
    lastPlace = place;
  }
  return [pairs, repeats];
}
