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

/**
 * On a coarse clock, such as a browser's, a job's parallel requests can be timed exactly alike, and windows would take
 * them for one event sent twice. True repeats have been found by span id, so these are begun a microsecond apart.
 */
export function* separateTwins(sorted: Iterable<TraceEvent>): Generator<TraceEvent> {
  let earlier: TraceEvent | undefined;
  /** Among the events that end at this instant, where to try next for each start that is taken. */
  const taken = new Map<string, number>();
  const claim = ({ system, job, station }: TraceEvent, wanted: number): number => {
    const keyAt = (time: number): string => JSON.stringify([system, job, station, time]);
    let start = wanted;
    while (taken.has(keyAt(start))) start = taken.get(keyAt(start)) ?? start;
    taken.set(keyAt(start), start - 1).set(keyAt(wanted), start - 1);
    return start;
  };
  const startOf = ({ arrive }: TraceEvent): number => Math.round(arrive * SECOND);
  for (const event of sorted) {
    if (earlier?.end === event.end) {
      if (taken.size === 0) claim(earlier, startOf(earlier));
      yield { ...event, arrive: claim(event, startOf(event)) / SECOND };
    } else {
      if (taken.size > 0) taken.clear();
      // A copy, since the caller may move the event in time before asking for the next.
      earlier = { ...event };
      yield event;
    }
  }
}
