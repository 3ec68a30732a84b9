/** One trace's spans as trees. Nothing here recurses, since a trace may be nested as deep as it is long. */
import { compareKeys, sortNearly } from '@kneepoint/trace';
import { NodeIndex } from './node-index';
import { MILLISECOND, type Span } from './span';
import type { SpanTally } from './tally';
import type { Visit } from './visit';

/** Looking for an orphan's place takes a pass over the trace, so a huge, broken one is left as it is. */
const MOST_COMPARISONS = 10_000_000;

export interface SpanNode {
  span: Span;
  /** The span's times, once mended. */
  start: number;
  end: number;
  parent: SpanNode | undefined;
  /** In order of start, once aligned. */
  children: SpanNode[];
  /** These are found with its stays: whether another process, or a call, is among what it waited for. */
  holdsAnswer: boolean;
  holdsCall: boolean;
  /** It is a call to something that emits no spans. */
  isUnanswered: boolean;
  visit: Visit | undefined;
}

/** A tree's nodes, each before its children. */
export function descend(top: SpanNode): SpanNode[] {
  const nodes = [top];
  for (const node of nodes) for (const child of node.children) nodes.push(child);
  return nodes;
}

/** As `tops.flatMap(descend)`, which is many times slower where there is one. */
export function descendAll(tops: readonly SpanNode[]): SpanNode[] {
  return tops.length === 1 && tops[0] ? descend(tops[0]) : tops.flatMap(descend);
}

export function byTime(left: Pick<Span, 'start' | 'end'>, right: Pick<Span, 'start' | 'end'>): number {
  // A whole number, since returning a difference would cost memory at each call.
  if (left.start !== right.start) return left.start < right.start ? -1 : 1;
  return left.end < right.end ? -1 : Number(left.end > right.end);
}

/** Whether a span runs in another process than its parent, and so on another clock. */
export function isRemote({ span, parent }: SpanNode): boolean {
  return span.service !== parent?.span.service || span.kind === 'server' || span.kind === 'consumer';
}

export function isDetached({ span, parent }: SpanNode): boolean {
  return span.isDetached === true || (parent?.span.kind === 'producer' && span.service !== parent.span.service);
}

/** A server that outlasts its client was given up on, which is still a wait. Other work that mostly does was left to run. */
export function isAwaited(node: SpanNode): boolean {
  const { parent, start, end } = node;
  if (isDetached(node)) return false;
  if (!parent || parent.span.callee !== undefined) return true;
  return end - parent.end < Math.max(MILLISECOND, parent.end - start);
}

/** The trees under root spans, and those under spans whose parent is missing. The order of `spans` does not matter. */
export function buildTrees(spans: readonly Span[], tally: SpanTally): { roots: SpanNode[]; orphans: SpanNode[] } {
  const index = new NodeIndex<SpanNode>(spans.length);
  for (const span of sortNearly(spans.slice(), byTimeAndId)) {
    if (index.has(span)) tally.repeated++;
    else index.add(nodeOf(span));
  }
  const { nodes } = index;
  const roots: SpanNode[] = [];
  const orphans: SpanNode[] = [];
  for (const node of nodes) {
    node.parent = index.parentOf(node.span);
    (node.parent?.children ?? (node.span.parentId === undefined ? roots : orphans)).push(node);
  }
  const rooted = descendAll(roots);
  if (rooted.length < nodes.length) breakCycles(nodes, rooted, orphans);
  if (orphans.length === 0) return { roots, orphans };
  return { roots, orphans: withoutAdopted(orphans, rooted, tally) };
}

function withoutAdopted(orphans: SpanNode[], rooted: SpanNode[], tally: SpanTally): SpanNode[] {
  tally.orphans += orphans.length;
  const canSearch = orphans.length * rooted.length <= MOST_COMPARISONS;
  const strays = orphans.filter((orphan) => !(canSearch && adopt(orphan, rooted)));
  tally.adopted += orphans.length - strays.length;
  return strays;
}

function byTimeAndId(left: Span, right: Span): number {
  return byTime(left, right) || compareKeys(left.spanId, right.spanId) || compareKeys(left.kind, right.kind);
}

function nodeOf(span: Span): SpanNode {
  return {
    span,
    start: span.start,
    end: span.end,
    parent: undefined,
    children: [],
    holdsAnswer: false,
    holdsCall: false,
    isUnanswered: false,
    visit: undefined,
  };
}

/** A span that is its own ancestor has no true parent. */
function breakCycles(nodes: SpanNode[], rooted: SpanNode[], orphans: SpanNode[]): void {
  const reached = new Set([...rooted, ...descendAll(orphans)]);
  for (let node of nodes) {
    if (reached.has(node)) continue;
    for (; node.parent && !reached.has(node); node = node.parent) reached.add(node);
    node.parent?.children.splice(node.parent.children.indexOf(node), 1);
    node.parent = undefined;
    orphans.push(node);
    for (const each of descend(node)) reached.add(each);
  }
}

/** Puts it under the shortest span that was open throughout, whose own time would otherwise include it. */
function adopt(orphan: SpanNode, candidates: SpanNode[]): boolean {
  for (const each of candidates) {
    if (each.span.role || each.start > orphan.start || each.end < orphan.end) continue;
    // A call cannot be the parent of more work in its caller; it merely ran alongside.
    if (each.span.callee !== undefined && each.span.service === orphan.span.service) continue;
    if (!orphan.parent || each.end - each.start <= orphan.parent.end - orphan.parent.start) orphan.parent = each;
  }
  orphan.parent?.children.push(orphan);
  return orphan.parent !== undefined;
}
