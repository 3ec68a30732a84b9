/** An aligned tree of spans as a tree of visits: who called whom, and when. */
import { CALL_LIMITS, sortNearly, type Call } from '@kneepoint/trace';
import { SECOND } from './span';
import { isAwaited, type SpanNode } from './tree';

/**
 * Gives each visit its `call`, under its caller's. `nodes` are the tree's, each before its children. Past the limits, a
 * visit's time is left with its caller.
 */
export function linkCalls(top: SpanNode, nodes: readonly SpanNode[]): void {
  const placed: Call[] = [];
  const timeOf = (time: number): number => (time - top.start) / SECOND;
  for (const node of nodes) {
    const { visit, parent } = node;
    if (visit?.call && node.span.role === 'database' && parent && parent.visit !== visit) {
      // What began this visit was its wait for a connection.
      const { call } = visit;
      call.wait = call.to - call.from;
      call.to = Math.max(call.to, timeOf(node.end));
      call.operation = node.span.operation;
      call.database = true;
    }
    if (!visit || visit.call) continue;

    const caller = parent?.visit?.call;
    const depth = parent?.visit ? parent.visit.depth + 1 : 0;
    const hasRoom = caller && depth <= CALL_LIMITS.depth && placed.length < CALL_LIMITS.calls;
    if (node !== top && !hasRoom) continue;
    const { operation, role } = node.span;
    const call: Call = { station: visit.station, operation, from: timeOf(node.start), to: timeOf(node.end) };
    if (role === 'database' && visit.isCall) call.database = true;
    if (caller && !isAwaited(node)) call.background = true;
    // A call that was given up on is waited for only until then.
    else if (parent?.span.callee !== undefined) call.to = Math.max(call.from, Math.min(call.to, timeOf(parent.end)));
    if (caller?.calls) caller.calls.push(call);
    else if (caller) caller.calls = [call];
    visit.call = call;
    visit.depth = depth;
    placed.push(call);
  }
  for (const { calls } of placed) if (calls) sortNearly(calls, byCallTime);
}

function byCallTime(left: Call, right: Call): number {
  return left.from - right.from || left.to - right.to;
}
