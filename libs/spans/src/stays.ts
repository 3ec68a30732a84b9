/** Shares out an aligned tree's time among stations. */
import { move } from './align';
import { MILLISECOND } from './span';
import type { SpanTally } from './tally';
import { byTime, descend, isAwaited, isDetached, isRemote, type SpanNode } from './tree';

interface Stretch {
  start: number;
  end: number;
}

export interface Stay extends Stretch {
  station: string;
  host?: string | undefined;
}

/** Stretches that are one stay wherever they touch: a service's handling of one request, or one call out. */
export interface Visit {
  station: string;
  host: string | undefined;
  stretches: Stretch[];
  isCall: boolean;
}

export interface FoundStays {
  stays: Stay[];
  hasParallelChildren: boolean;
  visitOf: (node: SpanNode) => Visit | undefined;
}

export function findStays(top: SpanNode, tally: SpanTally): FoundStays {
  const nodes = descend(top);
  const unanswered = findUnansweredCalls(nodes);
  const visitOf = new Map<SpanNode | undefined, Visit>();
  let hasParallelChildren = false;

  for (const node of nodes) {
    const visit = visitOf.get(node) ?? chooseVisit(node, visitOf.get(node.parent), unanswered);
    visitOf.set(node, visit);
    const { callee } = node.span;
    if (
      callee !== undefined &&
      !node.span.leavesSystem &&
      (unanswered.has(node) || node.children.some((child) => isRemote(child) && !isDetached(child)))
    )
      tally.countCall(callee, !unanswered.has(node));
    for (const [wait, call] of visit.isCall ? [] : pairPoolWaits(node, unanswered)) {
      // Moved up to its call, so that waiting and being served are one visit, as at any other queue.
      move(wait, Math.max(0, call.start - wait.end));
      const shared = chooseVisit(call, visit, unanswered);
      visitOf.set(wait, shared).set(call, shared);
    }
    const awaited = node.children.filter(isAwaited).sort(byTime);
    let free = node.start;
    let previous: SpanNode | undefined;
    for (const child of awaited) {
      visit.stretches.push({ start: free, end: Math.min(child.start, node.end) });
      hasParallelChildren ||= previous !== undefined && !visit.isCall && overlaps(previous, child);
      if (!previous || child.end > previous.end) previous = child;
      free = Math.max(free, child.end);
    }
    visit.stretches.push({ start: free, end: node.end });
  }
  const stays = [...new Set(visitOf.values())].flatMap(joinStretches);
  return { stays, hasParallelChildren, visitOf: (node) => visitOf.get(node) };
}

function overlaps(earlier: Stretch, later: Stretch): boolean {
  const shared = Math.min(earlier.end, later.end) - later.start;
  return shared >= MILLISECOND || shared > (Math.max(earlier.end, later.end) - earlier.start) / 10;
}

/** Calls to something that emits no spans. A call that only wraps other calls is its caller's own work. */
function findUnansweredCalls(nodes: SpanNode[]): Set<SpanNode> {
  const answered = new Set<unknown>();
  const wrapping = new Set<unknown>();
  const unanswered = new Set<SpanNode>();
  for (const node of nodes.toReversed()) {
    const { span, parent } = node;
    const isCall = span.callee !== undefined;
    if (isCall && !answered.has(node) && (span.role || !wrapping.has(node))) unanswered.add(node);
    if (isDetached(node)) continue;
    if (isRemote(node) || answered.has(node)) answered.add(parent);
    if (isCall || wrapping.has(node)) wrapping.add(parent);
  }
  return unanswered;
}

function chooseVisit(node: SpanNode, outer: Visit | undefined, unanswered: Set<SpanNode>): Visit {
  const { service, callee = service, host, calleeHost = host } = node.span;
  const isCall = unanswered.has(node);
  const continues = outer && !isRemote(node) && isAwaited(node) && (outer.isCall || !isCall);
  if (continues) return outer;
  return { station: isCall ? callee : service, host: isCall ? calleeHost : host, stretches: [], isCall };
}

/** Each wait for a connection, with the database call that then used it. */
function pairPoolWaits({ children }: SpanNode, unanswered: Set<SpanNode>): [SpanNode, SpanNode][] {
  const pairs: [SpanNode, SpanNode][] = [];
  let waits: SpanNode[] = [];
  for (const child of children) {
    const { role, callee } = child.span;
    if (role === 'pool') waits.push(child);
    else if (role === 'database' && unanswered.has(child)) {
      const index = waits.findIndex(
        ({ span, end }) => (span.callee ?? callee) === callee && end < child.start + MILLISECOND,
      );
      for (const wait of index < 0 ? [] : waits.splice(index, 1)) pairs.push([wait, child]);
    } else waits = [];
  }
  return pairs;
}

function joinStretches({ station, host, stretches }: Visit): Stay[] {
  const stays: Stay[] = [];
  for (const { start, end } of stretches.sort(byTime)) {
    if (end <= start) continue;
    const last = stays.at(-1);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else stays.push({ station, host, start, end });
  }
  return stays;
}
