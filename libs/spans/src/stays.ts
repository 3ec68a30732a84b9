/** Shares out an aligned tree's time among stations. */
import { sortNearly } from '@kneepoint/trace';
import { move } from './align';
import { MILLISECOND } from './span';
import type { SpanTally } from './tally';
import { byTime, isAwaited, isDetached, isRemote, type SpanNode } from './tree';
import type { Stretch, Visit } from './visit';

export interface Stay extends Stretch {
  station: string;
  host: string | undefined;
}

export interface FoundStays {
  stays: Stay[];
  hasParallelChildren: boolean;
}

/** `nodes` are one tree's, each before its children. Each is given its visit. */
export function findStays(nodes: readonly SpanNode[], tally: SpanTally): FoundStays {
  markUnansweredCalls(nodes);
  const visits: Visit[] = [];
  let hasParallelChildren = false;
  for (const node of nodes) {
    node.visit ??= chooseVisit(node, node.parent?.visit, visits);
    const { span, visit, children, isUnanswered } = node;
    if (span.callee !== undefined && !span.leavesSystem && (isUnanswered || children.some(isAnswer)))
      tally.countCall(span.callee, !isUnanswered);
    if (!visit.isCall && children.some(isPoolWait)) joinPoolWaits(node, visits);
    const isParallel = addOwnTime(node, visit);
    hasParallelChildren ||= isParallel && !visit.isCall;
  }
  const stays: Stay[] = [];
  for (const visit of visits) joinStretches(visit, stays);
  return { stays, hasParallelChildren };
}

function isAnswer(child: SpanNode): boolean {
  return isRemote(child) && !isDetached(child);
}

function isPoolWait({ span }: SpanNode): boolean {
  return span.role === 'pool';
}

/** Adds what its children leave of its time. Returns whether any of them ran side by side. */
function addOwnTime(node: SpanNode, { stretches }: Visit): boolean {
  const awaited = node.children.length > 0 ? sortNearly(node.children.filter(isAwaited), byTime) : node.children;
  let isParallel = false;
  let free = node.start;
  let previous: SpanNode | undefined;
  for (const child of awaited) {
    stretches.push({ start: free, end: Math.min(child.start, node.end) });
    isParallel ||= previous !== undefined && overlaps(previous, child);
    if (!previous || child.end > previous.end) previous = child;
    free = Math.max(free, child.end);
  }
  stretches.push({ start: free, end: node.end });
  return isParallel;
}

function overlaps(earlier: Stretch, later: Stretch): boolean {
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
  const visit: Visit = { station, host, stretches: [], isCall, call: undefined, depth: 0 };
  visits.push(visit);
  return visit;
}

/** Each wait for a connection is moved up to the call that then used it, so the two are one visit, as at any other queue. */
function joinPoolWaits({ children, visit }: SpanNode, visits: Visit[]): void {
  let waits: SpanNode[] = [];
  for (const child of children) {
    const { role, callee } = child.span;
    if (role === 'pool') waits.push(child);
    else if (role === 'database' && child.isUnanswered) {
      const wait = waits.find(({ span, end }) => (span.callee ?? callee) === callee && end < child.start + MILLISECOND);
      if (!wait) continue;
      waits.splice(waits.indexOf(wait), 1);
      move(wait, Math.max(0, child.start - wait.end));
      child.visit = chooseVisit(child, visit, visits);
      wait.visit = child.visit;
    } else waits = [];
  }
}

function joinStretches({ station, host, stretches }: Visit, stays: Stay[]): void {
  let last: Stay | undefined;
  for (const { start, end } of sortNearly(stretches, byTime)) {
    if (end <= start) continue;
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else {
      last = { station, host, start, end };
      stays.push(last);
    }
  }
}
