import { TERMINAL, type TraceEvent } from '@kneepoint/trace';
import { compareKeys } from './ordering';

/**
 * Puts an event among its job's others, in the order they ended. Returns false if it is there already: a job cannot
 * make the same stay twice, so that is a producer's retry.
 */
export function insertOnce(events: TraceEvent[], event: TraceEvent): boolean {
  let [low, high] = [0, events.length];
  // Nearly always it belongs at the end, so that is tried first.
  for (let middle = high - 1; low < high; middle = (low + high) >> 1) {
    const order = inOrderOfCompletion(event, events[middle] ?? event);
    if (order === 0) return false;
    if (order > 0) low = middle + 1;
    else high = middle;
  }
  if (low === events.length) events.push(event);
  else events.splice(low, 0, event);
  return true;
}

/** An interaction ends at the same instant as its last stay, and must come after it. */
function inOrderOfCompletion(left: TraceEvent, right: TraceEvent): number {
  return (
    left.end - right.end ||
    Number(left.kind === TERMINAL) - Number(right.kind === TERMINAL) ||
    left.arrive - right.arrive ||
    compareKeys(left.station, right.station) ||
    (left.start ?? 0) - (right.start ?? 0) ||
    compareKeys(left.server ?? '', right.server ?? '')
  );
}
