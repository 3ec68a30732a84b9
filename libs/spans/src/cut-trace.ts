/**
 * Cuts a trace where it passes from one system to another. The caller is left as its own spans alone would show it,
 * with a call to something outside. Each entry into a system becomes a trace of its own: as one, several calls from one
 * request would pass for a user who comes back at once.
 */
import { OUTSIDE, compareKeys } from '@kneepoint/trace';
import { samplingOf } from './sampling';
import type { Span, SpanOptions } from './span';
import { systemOfSpan } from './system-of-span';
import { byTime } from './tree';

/** Finding an orphan's piece takes a pass over the entries, so those of a huge, broken trace stay together. */
const MOST_COMPARISONS = 10_000_000;

export interface TracePiece {
  system: string;
  spans: readonly Span[];
  /** How many of them were read, and not made up to stand for a call. */
  spanCount: number;
}

/** Spans by id. Zipkin gives the two ends of a call one id, so servers are kept apart. */
class SpanIndex {
  private readonly servers = new Map<string, Span>();
  private readonly others = new Map<string, Span>();

  constructor(spans: readonly Span[]) {
    for (const span of spans) (span.kind === 'server' ? this.servers : this.others).set(span.spanId, span);
  }

  otherEndOf({ kind, spanId }: Span): Span | undefined {
    return kind === 'server' ? this.others.get(spanId) : undefined;
  }

  namedBy({ parentId = '' }: Span): Span | undefined {
    return this.servers.get(parentId) ?? this.others.get(parentId);
  }
}

interface Part {
  system: string;
  spans: Span[];
  /** Its spans whose parent is in another system. */
  entries: Set<Span>;
  children: Map<Span | undefined, Span[]>;
  /** Its calls that another system answered, by id, and that system. */
  exits: Map<string, string>;
  standIns: Set<Span>;
}

/** Each system's pieces are together. The order of `spans` does not matter. */
export function cutTrace(spans: readonly Span[], options: SpanOptions): TracePiece[] {
  const first = spans[0] ?? {};
  const system = systemOfSpan(first, options);
  if (spans.every((span) => systemOfSpan(span, options) === system))
    return [{ system, spans, spanCount: spans.length }];

  // A sampler decides for the whole trace, and may say so only at its root.
  const sampling = samplingOf(spans);
  const sorted = spans.toSorted((left, right) => byTime(left, right) || compareKeys(left.spanId, right.spanId));
  return linkedParts(sorted, options).flatMap((part) => piecesOf(part, sampling));
}

function linkedParts(spans: readonly Span[], options: SpanOptions): Part[] {
  const parts = new Map<string, Part>();
  const partOf = (span: Span): Part => {
    const system = systemOfSpan(span, options);
    const part = parts.get(system) ?? emptyPart(system);
    parts.set(system, part);
    return part;
  };
  for (const span of spans) partOf(span).spans.push(span);

  const whole = new SpanIndex(spans);
  const crossings: { caller: Span; entry: Span }[] = [];
  for (const part of parts.values()) {
    const own = new SpanIndex(part.spans);
    for (const span of part.spans) {
      const parent = own.otherEndOf(span) ?? whole.otherEndOf(span) ?? own.namedBy(span) ?? whole.namedBy(span);
      if (parent && partOf(parent) !== part) crossings.push({ caller: parent, entry: span });
      else addChild(part, parent, span);
    }
  }
  for (const { caller, entry } of crossings) {
    partOf(entry).entries.add(entry);
    addExit(partOf(caller), caller, entry, partOf(entry).system);
  }
  return [...parts.values()].sort((left, right) => compareKeys(left.system, right.system));
}

function emptyPart(system: string): Part {
  return { system, spans: [], entries: new Set(), children: new Map(), exits: new Map(), standIns: new Set() };
}

function addChild({ children }: Part, parent: Span | undefined, child: Span): void {
  const siblings = children.get(parent) ?? [];
  siblings.push(child);
  children.set(parent, siblings);
}

function addExit(part: Part, caller: Span, entry: Span, system: string): void {
  if (entry.isDetached || caller.kind === 'producer') return;
  if (caller.callee !== undefined) {
    part.exits.set(caller.spanId, system);
    return;
  }
  if (entry.isUnfinished || part.exits.has(entry.spanId)) return;
  const standIn = standInFor(entry, caller);
  part.exits.set(standIn.spanId, system);
  part.standIns.add(standIn);
  part.spans.push(standIn);
  addChild(part, caller, standIn);
}

/** Where the caller recorded no call, the wait would count as its own work. It is moved to fit the caller's clock. */
function standInFor(entry: Span, caller: Span): Span {
  const duration = entry.end - entry.start;
  const start = caller.isUnfinished
    ? entry.start
    : Math.max(caller.start, Math.min(entry.start, caller.end - duration));
  return {
    traceId: caller.traceId,
    spanId: entry.spanId,
    parentId: caller.spanId,
    system: caller.system,
    service: caller.service,
    host: caller.host,
    kind: 'client',
    start,
    end: start + duration,
    operation: entry.operation,
    callee: entry.service,
  };
}

function piecesOf(part: Part, sampling: number | undefined): TracePiece[] {
  const { system, entries, exits, standIns } = part;
  const services = new Set(part.spans.map(({ service }) => service));
  return groupByEntry(part).map((group, index) => {
    const spans = group.map((span): Span => {
      // The id names the job. Only the first piece keeps it whole, so that it counts once as a sign of sampling.
      const copy = { ...span, sampling, traceId: index === 0 ? span.traceId : `${span.traceId}/${index}` };
      if (entries.has(span)) return { ...copy, parentId: undefined };
      const answerer = exits.get(span.spanId);
      if (answerer === undefined || span.callee === undefined) return copy;
      const callee = services.has(span.callee) ? `${span.callee}@${answerer}` : span.callee;
      return { ...copy, callee, calleeHost: OUTSIDE, leavesSystem: true };
    });
    return { system, spans, spanCount: group.filter((span) => !standIns.has(span)).length };
  });
}

/** An orphan goes with the entry that was open at the time. What is under no entry makes one group, which is first. */
function groupByEntry({ spans, entries, children }: Part): Span[][] {
  const tops = new Map<string, Span[]>();
  // By id, since an entry may have been sent twice.
  for (const entry of entries) tops.set(entry.spanId, [...(tops.get(entry.spanId) ?? []), entry]);
  const orphans = (children.get(undefined) ?? []).filter(({ parentId }) => parentId !== undefined);
  const candidates = orphans.length * entries.size <= MOST_COMPARISONS ? [...entries] : [];
  for (const orphan of orphans) {
    const entry = candidates.findLast(({ start, end }) => start <= orphan.start && orphan.end <= end);
    if (entry) tops.get(entry.spanId)?.push(orphan);
  }
  const groups = [...tops.values()];
  for (const group of groups) for (const span of group) for (const child of children.get(span) ?? []) group.push(child);
  const grouped = new Set(groups.flat());
  const rest = spans.filter((span) => !grouped.has(span));
  return rest.length > 0 ? [rest, ...groups] : groups;
}
