/** Shares out an aligned tree's time among stations. */
import { sortNearly } from '@kneepoint/trace';
import { move } from './align';
import { MILLISECOND } from './span';
import type { SpanTally } from './tally';
import { byTime, isAwaited, isDetached, isRemote, type SpanNode } from './tree';
import type { Visit } from './visit';

export interface Stay {
  visit: Visit;
  start: number;
  end: number;
}

export interface FoundStays {
  stays: Stay[];
  hasParallelChildren: boolean;
}

/** `nodes` are one tree's, each before its children. Each is given its visit. */
export function findStays(nodes: readonly SpanNode[], tally: SpanTally): FoundStays {
  markUnansweredCalls(nodes);
  const visits: Visit[] = [];
  const stretches: Stay[] = [];
  let hasParallelChildren = false;
  for (const node of nodes) {
    node.visit ??= chooseVisit(node, node.parent?.visit, visits);
    const { span, visit, children, isUnanswered } = node;
    if (span.callee !== undefined && !span.leavesSystem && (isUnanswered || children.some(isAnswer)))
      tally.countCall(span.callee, !isUnanswered);
    if (children.length > 1 && !visit.isCall && children.some(isPoolWait)) joinPoolWaits(node, visits);
    const isParallel = addOwnTime(node, visit, stretches);
    hasParallelChildren ||= isParallel && !visit.isCall;
  }
  return { stays: joinStretches(stretches), hasParallelChildren };
}

function isAnswer(child: SpanNode): boolean {
  return isRemote(child) && !isDetached(child);
}

function isPoolWait({ span }: SpanNode): boolean {
  return span.role === 'pool';
}

/** Adds what its children leave of its time. Returns whether any of them ran side by side. */
function addOwnTime(node: SpanNode, visit: Visit, stretches: Stay[]): boolean {
  const { children, end } = node;
  let isParallel = false;
  let free = node.start;
  let previous: SpanNode | undefined;
  // Waits for a connection may have been moved since the children were sorted.
  for (const child of children.length > 1 ? sortNearly(children.slice(), byTime) : children) {
    if (!isAwaited(child)) continue;
    const until = Math.min(child.start, end);
    if (free < until) stretches.push({ visit, start: free, end: until });
    isParallel ||= previous !== undefined && overlaps(previous, child);
    if (!previous || child.end > previous.end) previous = child;
    free = Math.max(free, child.end);
  }
  if (free < end) stretches.push({ visit, start: free, end });
  return isParallel;
}

function overlaps(earlier: SpanNode, later: SpanNode): boolean {
  const shared = Math.min(earlier.end, later.end) - later.start;
  return shared >= MILLISECOND || shared > (Math.max(earlier.end, later.end) - earlier.start) / 10;
}

/** Calls to something that emits no spans. A call that only wraps other calls is its caller's own work. */
function markUnansweredCalls(nodes: readonly SpanNode[]): void {
  for (const node of nodes.toReversed()) {
    const { span, parent, holdsAnswer, holdsCall } = node;
    const isCall = span.callee !== undefined;
    node.isUnanswered = isCall && !holdsAnswer && (span.role !== undefined || !holdsCall);
    if (!parent || isDetached(node)) continue;
    parent.holdsAnswer ||= holdsAnswer || isRemote(node);
    parent.holdsCall ||= holdsCall || isCall;
  }
}

/** A new one is added to `visits`. */
function chooseVisit(node: SpanNode, outer: Visit | undefined, visits: Visit[]): Visit {
  const isCall = node.isUnanswered;
  const continues = outer && !isRemote(node) && isAwaited(node) && (outer.isCall || !isCall);
  if (continues) return outer;
  const { service, callee = service, host: ownHost, calleeHost = ownHost } = node.span;
  const station = isCall ? callee : service;
  const host = isCall ? calleeHost : ownHost;
  const visit: Visit = { station, host, place: visits.length, isCall, call: undefined, depth: 0 };
  visits.push(visit);
  return visit;
}

/** Each wait for a connection is moved up to the call that then used it, so the two are one visit, as at any other queue. */
function joinPoolWaits({ children, visit }: SpanNode, visits: Visit[]): void {
  let waits: SpanNode[] = [];
  for (const child of children) {
    const { role } = child.span;
    if (role === 'pool') waits.push(child);
    else if (role === 'database' && child.isUnanswered) {
      const wait = takeWaitFor(child, waits);
      if (!wait) continue;
      move(wait, Math.max(0, child.start - wait.end));
      child.visit = chooseVisit(child, visit, visits);
      wait.visit = child.visit;
    } else if (waits.length > 0) waits = [];
  }
}

function takeWaitFor(call: SpanNode, waits: SpanNode[]): SpanNode | undefined {
  const { callee } = call.span;
  const index = waits.findIndex(
    ({ span, end }) => (span.callee ?? callee) === callee && end < call.start + MILLISECOND,
  );
  return index < 0 ? undefined : waits.splice(index, 1)[0];
}

/** The stays come a visit at a time. */
function joinStretches(stretches: Stay[]): Stay[] {
  const stays: Stay[] = [];
  let last: Stay | undefined;
  for (const stretch of sortNearly(stretches, byVisitAndTime)) {
    if (stretch.visit === last?.visit && stretch.start <= last.end) last.end = Math.max(last.end, stretch.end);
    else {
      last = stretch;
      stays.push(stretch);
    }
  }
  return stays;
}

function byVisitAndTime(left: Stay, right: Stay): number {
  return left.visit.place - right.visit.place || byTime(left, right);
}
