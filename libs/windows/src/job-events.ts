import { TERMINAL, compareKeys, sortNearly, type TraceEvent } from '@kneepoint/trace';
import type { EventId, HeldEvents } from './held-events';

/**
 * Puts an event among its job's others, in the order they ended. Returns false if it is there already: a job cannot
 * make the same stay twice, so that is a producer's retry.
 */
export function insertOnce(events: EventId[], event: EventId, held: HeldEvents): boolean {
  let low = 0;
  let high = events.length;
  // Nearly always it belongs at the end, so that is tried first.
  for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
    const order = inOrderOfCompletion(event, events[middle] ?? event, held);
    if (order === 0) return false;
    if (order > 0) low = middle + 1;
    else high = middle;
  }
  if (low === events.length) events.push(event);
  else events.splice(low, 0, event);
  return true;
}

/** An interaction ends at the same instant as its last stay, and must come after it. */
function inOrderOfCompletion(left: EventId, right: EventId, held: HeldEvents): number {
  return (
    held.end(left) - held.end(right) ||
    Number(held.label(left).kind === TERMINAL) - Number(held.label(right).kind === TERMINAL) ||
    held.arrive(left) - held.arrive(right) ||
    compareKeys(held.label(left).station, held.label(right).station) ||
    (held.start(left) || 0) - (held.start(right) || 0) ||
    compareKeys(held.label(left).server ?? '', held.label(right).server ?? '')
  );
}

/** In place. Events nearly always come in this order. */
export function inOrderOfEnd(events: Int32Array, held: HeldEvents): Int32Array {
  const compare = (left: EventId, right: EventId): number =>
    held.end(left) - held.end(right) || held.arrive(left) - held.arrive(right);
  let index = 1;
  while (index < events.length && compare(events[index - 1] ?? 0, events[index] ?? 0) <= 0) index++;
  if (index < events.length) events.set(sortNearly(Array.from(events), compare));
  return events;
}

/** In place. */
export function inOrderOfArrival(events: EventId[], held: HeldEvents): EventId[] {
  for (let index = 1; index < events.length; index++) {
    if (held.arrive(events[index] ?? 0) < held.arrive(events[index - 1] ?? 0))
      return events.sort((left, right) => held.arrive(left) - held.arrive(right));
  }
  return events;
}

/** The ids that these interactions have among their job's events. */
export function findInteractions(
  interactions: readonly TraceEvent[],
  events: readonly EventId[],
  held: HeldEvents,
): EventId[] {
  if (interactions.length === 0) return [];
  const keyOf = (arrive: number, end: number): string => `${arrive} ${end}`;
  const candidates = events.filter((id) => held.label(id).kind === TERMINAL);
  const byTimes = new Map(candidates.map((id) => [keyOf(held.arrive(id), held.end(id)), id]));
  return interactions.flatMap(({ arrive, end }) => byTimes.get(keyOf(arrive, end)) ?? []);
}
