import { isHousekeepingClass, type MarkedEvent } from '@kneepoint/housekeeping';
import { TERMINAL } from '@kneepoint/trace';
import { align } from './align';
import { linkCalls } from './call-tree';
import { cutTrace, type TracePiece } from './cut-trace';
import { markJobEnd } from './job-end';
import { markedEvents } from './marked-events';
import { combineSampling, samplingOf } from './sampling';
import { SECOND, UNKNOWN_SERVICE, type Span, type SpanOptions } from './span';
import { findStays } from './stays';
import type { SpanTally, Tallies } from './tally';
import { buildTrees, descendAll } from './tree';
import { withoutUnfinished } from './unfinished';

/**
 * One trace's events, with each system's together. They depend on nothing but its spans, so a file and a topic give the
 * same. The last event of each piece of it has `spanCount`.
 */
export function eventsOfTrace(spans: readonly Span[], options: SpanOptions, tallies: Tallies): MarkedEvent[] {
  const eventsOf = (piece: TracePiece): MarkedEvent[] =>
    markedEvents(piece, options, tallies.of(piece.system), assemble);
  const pieces = cutTrace(spans, options);
  return pieces.length === 1 && pieces[0] ? eventsOf(pieces[0]) : pieces.flatMap(eventsOf);
}

function assemble({ system, spans, spanCount }: TracePiece, options: SpanOptions, tally: SpanTally): MarkedEvent[] {
  tally.spans += spanCount;
  tally.traces++;
  const { roots, orphans } = buildTrees(withoutUnfinished(spans, tally), tally);
  const tops = orphans.length === 0 ? roots : [...roots, ...orphans];
  if (!tops[0]) return [];
  const lacksRoot = roots.length === 0 && !spans.some(({ parentId }) => parentId === undefined);
  const interactions = lacksRoot && options.orphanRoots ? orphans : roots;
  const session = tops[0].span.job ?? descendAll(tops).find(({ span }) => span.job)?.span.job;
  const sampling = options.sampling === undefined ? samplingOf(spans) : combineSampling(undefined, options.sampling);
  const { traceId, operation } = tops[0].span;
  const job = session ?? traceId;

  const isUsual =
    !options.allRequests && interactions.length > 0 && interactions.every(({ span }) => span.isHousekeeping);
  const isHousekeeping = isUsual || isHousekeepingClass(operation, options);

  const events: MarkedEvent[] = [];
  const add = (station: string, host: string | undefined, start: number, end: number): MarkedEvent => {
    const kind = station === TERMINAL ? TERMINAL : 'service';
    // Every field is there from the start, since all that follows is slower on objects of many shapes.
    const event: MarkedEvent = {
      system,
      job,
      station,
      kind,
      class: operation,
      arrive: start / SECOND,
      end: end / SECOND,
      runsOn: host,
      housekeepingId: isHousekeeping ? traceId : undefined,
      sampling: undefined,
      failed: undefined,
      calls: undefined,
      spanCount: undefined,
      spanCallees: undefined,
      spanFlaws: undefined,
      endsJob: undefined,
    };
    events.push(event);
    return event;
  };
  let isParallel = false;
  for (const top of tops) {
    const nodes = align(top, tally);
    const { stays, hasParallelChildren } = findStays(nodes, tally);
    for (const { visit, start, end } of stays) add(visit.station, visit.host, start, end);
    if (!isHousekeeping) linkCalls(top, nodes);
    isParallel ||= hasParallelChildren;
  }
  for (const top of interactions) {
    const { start, end, span } = top;
    const calls = top.visit?.call;
    const event = add(TERMINAL, undefined, start, end);
    if (sampling !== undefined) event.sampling = sampling;
    if (span.hasFailed) event.failed = true;
    if (calls) event.calls = calls;
  }
  if (session === undefined) markJobEnd(events);

  for (const { service } of spans) if (service.startsWith(UNKNOWN_SERVICE)) tally.unnamed++;
  tally.interactions += interactions.length;
  if (lacksRoot) tally.rootless++;
  if (isParallel) tally.parallel++;
  if (session === undefined && interactions.length > 0 && !isHousekeeping) tally.withoutJob++;
  if (sampling !== undefined) tally.sampled++;
  else if (options.sampling === undefined && roots.length > 0) tally.ids.add(traceId);
  if (sampling) tally.leastShare = Math.min(tally.leastShare, sampling);
  return events;
}
