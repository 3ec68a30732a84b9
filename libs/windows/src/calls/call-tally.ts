/** Lays a window's requests over one another, class by class. */
import { sortNearly, type Call } from '@kneepoint/trace';
import { addSample } from '../moments';
import { CallPlace, type PlacedCall } from './call-place';
import type { Calls } from './call-summary';
import { GateTally } from './gate-tally';
import { boundedCalls } from './merge-calls';
import { NeighbourTally, type Likeness } from './neighbour-tally';

/** Who was beside whom takes a sort, so it is looked at only until this many visits have been seen. */
const MOST_VISITS_WATCHED = 20_000;

const NO_CALLS: readonly PlacedCall[] = [];

export class CallTally {
  /** A class has a root for each station that its requests begin at. */
  private readonly classes = new Map<string, CallPlace[]>();
  private readonly gates = new GateTally();
  private readonly neighbours = new NeighbourTally();
  private visits = 0;
  /** Of the request being added. */
  private arrive = 0;
  private isWatched = true;

  /** Requests come in the order of their ends, and `arrive` is counted from the end of the first. */
  add(className: string, call: Call, arrive: number): void {
    const place = this.rootOf(className, call);
    place.summary.callers++;
    place.summary.squaredRuns++;
    place.summary.lanes++;
    this.arrive = arrive;
    this.isWatched = this.visits < MOST_VISITS_WATCHED;
    this.visit({ call, place, gap: 0, criticalFrom: call.from, criticalTo: call.to });
  }

  /** Nothing if no request said how it ran. */
  summary(): Calls | undefined {
    if (this.classes.size === 0) return undefined;
    const classes = [...this.classes].flatMap(([name, roots]) =>
      CallPlace.summariesOf(roots).map((root) => ({ name, root })),
    );
    return boundedCalls({ classes, gates: this.gates.rows(), neighbours: this.neighbours.rows() });
  }

  private rootOf(className: string, call: Call): CallPlace {
    const roots = this.classes.get(className) ?? [];
    for (const root of roots) {
      if (root.summary.station === call.station && !root.summary.background === !call.background) return root;
    }
    const root = new CallPlace({ ...call, operation: '' }, 0);
    this.classes.set(className, [...roots, root]);
    return root;
  }

  private visit(visit: PlacedCall): void {
    const { call, place } = visit;
    const { summary } = place;
    const callees = call.calls ? place.place(call.calls) : NO_CALLS;
    const awaited = callees.every(isAwaited) ? callees : callees.filter(isAwaited);
    let own = 0;
    let free = call.from;
    for (const callee of awaited) {
      callee.gap = this.work(call.station, callee.place.workBefore, free, Math.min(callee.call.from, call.to));
      callee.place.summary.before += callee.gap;
      own += callee.gap;
      free = Math.max(free, callee.call.to);
    }
    own += this.work(call.station, place.lastWork, free, call.to);
    addSample(summary.time, Math.max(0, call.to - call.from));
    addSample(summary.own, own);
    summary.wait += call.wait ?? 0;
    summary.critical += markCritical(visit, awaited);
    this.visits++;
    if (this.isWatched) this.gates.add(call, awaited, this.arrive);
    for (const callee of callees) this.visit(callee);
  }

  /** Returns the length of a stretch of a visit's own work. `likeness` is shared by those before the same call, or the same end. */
  private work(station: string, likeness: Likeness, from: number, to: number): number {
    if (to <= from) return 0;
    if (this.isWatched) this.neighbours.add(station, likeness, this.arrive + from, this.arrive + to);
    return to - from;
  }
}

function isAwaited({ call }: PlacedCall): boolean {
  return !call.background;
}

function latestFirst(left: PlacedCall, right: PlacedCall): number {
  return right.call.to - left.call.to;
}

/**
 * Walks back from the end. At each moment a visit was waiting for whichever running call ended last, and between
 * calls it was at work itself. So the calls' parts, and its own that is returned, add up to the visit's exactly.
 */
function markCritical({ criticalFrom, criticalTo }: PlacedCall, callees: readonly PlacedCall[]): number {
  let own = 0;
  let now = criticalTo;
  for (const callee of callees.length > 1 ? sortNearly(callees.slice(), latestFirst) : callees) {
    const start = Math.max(callee.call.from, criticalFrom);
    const end = Math.min(callee.call.to, now);
    if (end <= start) continue;
    own += now - end;
    callee.criticalFrom = start;
    callee.criticalTo = end;
    now = start;
  }
  return own + Math.max(0, now - criticalFrom);
}
