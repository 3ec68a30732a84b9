/** Where in a class's requests each call is made, so that calls made in the same place are summed together. */
import { compareKeys, type Call } from '@kneepoint/trace';
import { emptyMoments } from '../moments';
import { keyOfCall, type CallSummary } from './call-summary';
import { Likeness } from './neighbour-tally';

/** Later turns are repeats of the last, as in a loop over two kinds of call. */
const LAST_TURN = 2;

/** Times that were rounded may make calls in turn overlap by this share of the shorter. */
const SLIGHT_OVERLAP = 0.1;

/** Pairs are counted only among this many kinds of call from one visit. */
const MOST_KINDS_COMPARED = 60;

export interface PlacedCall {
  call: Call;
  place: CallPlace;
  /** The caller's own time just before it. */
  gap: number;
  /** The part of it that lies on its request's critical path, which may be empty. */
  criticalFrom: number;
  criticalTo: number;
}

/** One caller's calls to one operation. All but `turns` tell of the latest visit that made any. */
interface Kind {
  turns: CallPlace[];
  visit: number;
  turn: number;
  end: number;
  isInterrupted: boolean;
}

/** By operation. */
interface KindsAtStation {
  awaited: Map<string, Kind>;
  background: Map<string, Kind>;
}

export class CallPlace {
  readonly key: string;
  readonly summary: CallSummary;
  /** Of its caller's work before it, and of its own work after its calls. */
  readonly workBefore = new Likeness();
  readonly lastWork = new Likeness();
  private readonly overlaps = new Map<string, number>();
  private readonly callees: CallPlace[] = [];
  private readonly kinds = new Map<string, KindsAtStation>();
  private visits = 0;
  /** The calls made here by the visit that is being placed. */
  private run: Call[] | undefined;

  constructor({ station, operation, background, database }: Call, turn: number) {
    this.key = keyOfCall({ station, operation, turn, background });
    this.summary = {
      station,
      operation,
      turn,
      ...(background && { background }),
      ...(database && { database }),
      callers: 0,
      squaredRuns: 0,
      lanes: 0,
      order: 0,
      time: emptyMoments(),
      own: emptyMoments(),
      before: 0,
      wait: 0,
      critical: 0,
      overlaps: [],
      calls: [],
    };
  }

  /** In order of key. */
  static summariesOf(places: readonly CallPlace[]): CallSummary[] {
    return places
      .toSorted((left, right) => compareKeys(left.key, right.key))
      .map(({ summary, overlaps, callees }) => ({
        ...summary,
        overlaps: [...overlaps].sort(([left], [right]) => compareKeys(left, right)),
        calls: CallPlace.summariesOf(callees),
      }));
  }

  /** Finds the place of each of one visit's calls, and counts their order and which ran together. */
  place(calls: readonly Call[]): PlacedCall[] {
    const placed: PlacedCall[] = [];
    let previous: Kind | undefined;
    let places = 0;
    this.visits++;
    for (const call of calls) {
      const kind = this.kindOf(call);
      if (previous && previous !== kind && call.from >= previous.end) previous.isInterrupted = true;
      previous = kind;
      const place = this.nextPlace(kind, call);
      if (place.run) place.run.push(call);
      else {
        place.run = [call];
        place.summary.order += placed.length / calls.length;
        places++;
      }
      placed.push({ call, place, gap: 0, criticalFrom: 0, criticalTo: 0 });
    }
    for (const { place } of placed) place.countRun();
    if (places > 1 && places <= MOST_KINDS_COMPARED && !areInTurn(calls)) CallPlace.countOverlaps(placed);
    return placed;
  }

  /** A pair counts once a visit, under the one whose key sorts first. */
  private static countOverlaps(inOrderOfStart: readonly PlacedCall[]): void {
    const running = new Map<CallPlace, Call>();
    const counted = new Set<string>();
    for (const { call, place } of inOrderOfStart) {
      for (const [other, earlier] of running) {
        if (other === place || !overlap(earlier, call)) continue;
        const first = other.key < place.key ? other : place;
        const second = first === other ? place : other;
        const pair = `${first.key}\n${second.key}`;
        if (!counted.has(pair)) first.overlaps.set(second.key, (first.overlaps.get(second.key) ?? 0) + 1);
        counted.add(pair);
      }
      if (call.to > (running.get(place)?.to ?? -Infinity)) running.set(place, call);
    }
  }

  private kindOf({ station, operation, background }: Call): Kind {
    let atStation = this.kinds.get(station);
    if (!atStation) {
      atStation = { awaited: new Map(), background: new Map() };
      this.kinds.set(station, atStation);
    }
    const kinds = background ? atStation.background : atStation.awaited;
    let kind = kinds.get(operation);
    if (!kind) {
      kind = { turns: [], visit: 0, turn: 0, end: -Infinity, isInterrupted: false };
      kinds.set(operation, kind);
    }
    return kind;
  }

  private nextPlace(kind: Kind, call: Call): CallPlace {
    const isFirst = kind.visit !== this.visits;
    if (isFirst || kind.isInterrupted) {
      kind.turn = isFirst ? 0 : Math.min(LAST_TURN, kind.turn + 1);
      kind.visit = this.visits;
      kind.end = call.to;
      kind.isInterrupted = false;
    }
    kind.end = Math.max(kind.end, call.to);
    let place = kind.turns[kind.turn];
    if (!place) {
      place = new CallPlace(call, kind.turn);
      kind.turns.push(place);
      this.callees.push(place);
    }
    return place;
  }

  private countRun(): void {
    const { run, summary } = this;
    if (!run) return;
    summary.callers++;
    summary.squaredRuns += run.length ** 2;
    summary.lanes += areInTurn(run) ? 1 : mostAtOnce(run);
    this.run = undefined;
  }
}

function areInTurn(calls: readonly Call[]): boolean {
  let free = -Infinity;
  for (const { from, to } of calls) {
    if (from < free || to < from) return false;
    free = to;
  }
  return true;
}

function overlap(earlier: Call, later: Call): boolean {
  const shared = Math.min(earlier.to, later.to) - later.from;
  return shared > SLIGHT_OVERLAP * Math.min(earlier.to - earlier.from, later.to - later.from);
}

function mostAtOnce(calls: readonly Call[]): number {
  let most = 1;
  let running: Call[] = [];
  for (const call of calls) {
    running = running.filter((earlier) => overlap(earlier, call));
    running.push(call);
    most = Math.max(most, running.length);
  }
  return most;
}
