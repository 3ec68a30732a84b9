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

/** Up to this many events that end at one instant are compared in pairs, which is quicker than making keys. */
const FEW = 8;

interface Stay extends Pick<TraceEvent, 'system' | 'job' | 'station'> {
  /** In microseconds. */
  start: number;
}

/**
 * On a coarse clock, such as a browser's, a job's parallel requests can be timed exactly alike, and windows would take
 * them for one event sent twice. True repeats have been found by span id, so these are begun a microsecond apart.
 */
export function* separateTwins(sorted: Iterable<TraceEvent>): Generator<TraceEvent> {
  let instant = NaN;
  /** Of the events that end at this instant. They are copies, since the caller may move an event in time. */
  let unclaimed: Stay[] = [];
  /** Where to try next for each start that is taken. */
  const taken = new Map<string, number>();
  const claim = ({ system, job, station, start: wanted }: Stay): number => {
    const keyAt = (time: number): string => JSON.stringify([system, job, station, time]);
    let start = wanted;
    while (taken.has(keyAt(start))) start = taken.get(keyAt(start)) ?? start;
    taken.set(keyAt(start), start - 1).set(keyAt(wanted), start - 1);
    return start;
  };
  for (const event of sorted) {
    const { system, job, station, arrive, end } = event;
    const stay = { system, job, station, start: Math.round(arrive * SECOND) };
    if (end !== instant) {
      if (taken.size > 0) taken.clear();
      instant = end;
      unclaimed = [stay];
      yield event;
    } else if (taken.size === 0 && unclaimed.length < FEW && !hasTwin(stay, unclaimed)) {
      unclaimed.push(stay);
      yield event;
    } else {
      for (const other of unclaimed.splice(0)) claim(other);
      yield { ...event, arrive: claim(stay) / SECOND };
    }
  }
}

function hasTwin({ system, job, station, start }: Stay, others: readonly Stay[]): boolean {
  return others.some(
    (other) => other.start === start && other.station === station && other.job === job && other.system === system,
  );
}
