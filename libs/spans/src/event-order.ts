import { TERMINAL, compareKeys, type TraceEvent } from '@kneepoint/trace';
import { SECOND } from './span';

/** By `end`, with every tie broken, so that the order in which spans came leaves no mark. */
export function compareEvents(left: TraceEvent, right: TraceEvent): number {
  return (
    left.end - right.end ||
    Number(left.kind === TERMINAL) - Number(right.kind === TERMINAL) ||
    left.arrive - right.arrive ||
    compareKeys(left.job, right.job) ||
    compareKeys(left.station, right.station) ||
    compareKeys(left.class ?? '', right.class ?? '') ||
    compareKeys(left.system, right.system)
  );
}

/** So many events stay in the processor's cache, through all the passes that are made over them. */
const EVENTS_A_BATCH = 500;

/** Those that end at one instant are in one batch. */
export function* inSmallBatches(sorted: readonly TraceEvent[]): Generator<TraceEvent[]> {
  let from = 0;
  while (from < sorted.length) {
    let to = Math.min(from + EVENTS_A_BATCH, sorted.length);
    while (to < sorted.length && sorted[to]?.end === sorted[to - 1]?.end) to++;
    yield sorted.slice(from, to);
    from = to;
  }
}

/**
 * On a coarse clock, such as a browser's, a job's parallel requests can be timed exactly alike, and windows would take
 * them for one event sent twice. True repeats have been found by span id, so these are begun a microsecond apart.
 *
 * It changes the events. No later event may end at the same instant as one of them.
 */
export function separateTwins(sorted: TraceEvent[]): TraceEvent[] {
  let from = 0;
  while (from < sorted.length) {
    let to = from + 1;
    let mayHaveTwins = false;
    for (; to < sorted.length && sorted[to]?.end === sorted[from]?.end; to++)
      mayHaveTwins ||= isTimedAlike(sorted[to - 1], sorted[to]);
    if (mayHaveTwins) separateStarts(sorted.slice(from, to));
    from = to;
  }
  return sorted;
}

/** Twins are rare, and lie together in the order but for others of their job with the same times. */
function isTimedAlike(earlier: TraceEvent | undefined, later: TraceEvent | undefined): boolean {
  return earlier?.arrive === later?.arrive && earlier?.job === later?.job && earlier?.kind === later?.kind;
}

function separateStarts(endingTogether: readonly TraceEvent[]): void {
  /** Where to try next for each start that is taken, in microseconds. */
  const taken = new Map<string, number>();
  for (const event of endingTogether) {
    const keyAt = (time: number): string => JSON.stringify([event.system, event.job, event.station, time]);
    const wanted = Math.round(event.arrive * SECOND);
    let start = wanted;
    while (taken.has(keyAt(start))) start = taken.get(keyAt(start)) ?? start;
    taken.set(keyAt(start), start - 1).set(keyAt(wanted), start - 1);
    if (start !== wanted) event.arrive = start / SECOND;
  }
}
