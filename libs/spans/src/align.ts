/**
 * Mends a tree's times. A duration is measured on one clock and is trusted; a start time is not. So spans are moved,
 * never stretched or cut, and the top of the tree stays where it is.
 */
import { sortNearly } from '@kneepoint/trace';
import { MILLISECOND } from './span';
import type { SpanTally } from './tally';
import { byTime, descend, isDetached, isRemote, type SpanNode } from './tree';

const MOST_ANCESTORS_TRIED = 20;

/** Returns the tree's nodes, each before its children. */
export function align(top: SpanNode, tally: SpanTally): SpanNode[] {
  for (const node of descend(top)) liftIfAfterParent(node);
  const nodes = [top];
  for (const parent of nodes) {
    if (parent.children.length === 0) continue;
    alignChildren(parent, tally);
    for (const child of parent.children) nodes.push(child);
  }
  return nodes;
}

function alignChildren(parent: SpanNode, tally: SpanTally): void {
  const { children } = parent;
  sortNearly(children, byTime);
  const inherited = parent.start - parent.span.start;
  if (inherited !== 0) for (const child of children) if (!isRemote(child)) move(child, inherited);
  const shifts = undoRounding(parent);
  for (const child of children) {
    const shift = shifts?.pop() ?? shiftToFit(child, parent);
    move(child, shift);
    if (Math.abs(shift) >= MILLISECOND) {
      tally.skewed++;
      tally.largestSkew = Math.max(tally.largestSkew, Math.abs(shift));
    } else if (shift !== 0) tally.rounded++;
    if (isDetached(child) || child.end >= parent.end + MILLISECOND) tally.background++;
  }
  sortNearly(children, byTime);
}

export function move(node: SpanNode, shift: number): void {
  node.start += shift;
  node.end += shift;
}

/** A callback often inherits the context of a span that has ended, while it is an ancestor that waits for it. */
function liftIfAfterParent(node: SpanNode): void {
  const { parent } = node;
  if (!parent || isRemote(node) || isDetached(node) || node.start < parent.end || node.end < parent.end + MILLISECOND)
    return;
  let ancestor = parent;
  for (let tried = 0; tried < MOST_ANCESTORS_TRIED && ancestor.parent && !isRemote(ancestor); tried++) {
    ancestor = ancestor.parent;
    if (ancestor.end <= node.start) continue;
    parent.children.splice(parent.children.indexOf(node), 1);
    ancestor.children.push(node);
    node.parent = ancestor;
    return;
  }
}

/**
 * JavaScript's tracer rounds start times to a millisecond, so that calls made in turn seem to overlap. These shifts
 * put the children one after another within their parent, if rounding alone can explain why they are not. The last child's is first.
 */
function undoRounding(parent: SpanNode): number[] | undefined {
  const { children } = parent;
  if (children.length < 2 || !isRounded(parent) || !children.every(isRounded)) return undefined;
  let edge = parent.start;
  const ends: number[] = [];
  for (const { start, end } of children) {
    edge = Math.max(edge, start) + end - start;
    ends.push(edge);
  }
  edge = parent.end;
  const shifts: number[] = [];
  for (const { start, end } of children.toReversed()) {
    const shift = Math.min(edge, ends.pop() ?? end) - end;
    if (Math.abs(shift) >= MILLISECOND) return undefined;
    shifts.push(shift);
    edge = start + shift;
  }
  return edge >= parent.start ? shifts : undefined;
}

function isRounded({ span }: SpanNode): boolean {
  return Number.isInteger(span.start / MILLISECOND);
}

function shiftToFit(child: SpanNode, parent: SpanNode): number {
  const early = parent.start - child.start;
  const overrun = child.end - parent.end;
  if (early <= 0 && overrun <= 0) return 0;
  if (isDetached(child)) return isRemote(child) ? Math.max(0, early) : 0;
  const slack = -early - overrun;
  const least = early > 0 || slack < 0 ? early : -overrun;
  if (Math.abs(least) < MILLISECOND) return least;
  // On one clock, a child that is out by more than rounding really did run then.
  if (!isRemote(child)) return 0;
  // One longer than its caller was given up on. Otherwise the network is taken to be as slow each way.
  if (slack < 0) return early > 0 || child.start > parent.end ? early : 0;
  return early + Math.floor(slack / 2);
}
