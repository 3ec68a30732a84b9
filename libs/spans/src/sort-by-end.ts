import { sortNearly, type TraceEvent } from '@kneepoint/trace';
import { compareEvents } from './event-order';
import { SECOND } from './span';

/**
 * As `toSorted(compareEvents)`. Ends are spread evenly enough that dealing the events into as many slots as there are
 * events leaves them nearly in order. That takes a few passes, where a general sort visits each event twenty times.
 */
export function sortedByEnd(events: readonly TraceEvent[]): TraceEvent[] {
  const { length } = events;
  let earliest = Infinity;
  let latest = -Infinity;
  for (const { end } of events) {
    if (end < earliest) earliest = end;
    if (end > latest) latest = end;
  }
  const slotsASecond = (length - 1) / Math.max(latest - earliest, 1 / SECOND);
  const slots = new Int32Array(length);
  const places = new Int32Array(length + 1);
  events.forEach(({ end }, index) => {
    const slot = Math.floor((end - earliest) * slotsASecond);
    slots[index] = slot;
    places[slot + 1] = (places[slot + 1] ?? 0) + 1;
  });
  for (let slot = 1; slot < length; slot++) places[slot] = (places[slot] ?? 0) + (places[slot - 1] ?? 0);

  const dealt = events.slice();
  events.forEach((event, index) => {
    const slot = slots[index] ?? 0;
    const place = places[slot] ?? 0;
    dealt[place] = event;
    places[slot] = place + 1;
  });
  return sortNearly(dealt, byEnd);
}

/** A whole number, since returning a fraction would cost memory at each call. */
function byEnd(left: TraceEvent, right: TraceEvent): number {
  if (left.end === right.end) return compareEvents(left, right);
  return left.end < right.end ? -1 : 1;
}
