import { sortNearly } from '@kneepoint/trace';
import { NO_CLASS } from '../breakdown/breakdown';
import type { EventId, HeldEvents } from '../held-events';
import type { Calls } from './call-summary';
import { CallTally } from './call-tally';

/** Nothing unless some of these interactions say how they ran. */
export function summarizeCalls(held: HeldEvents, interactions: readonly EventId[]): Calls | undefined {
  const told = interactions.filter((id) => held.label(id).calls);
  sortNearly(told, (left, right) => held.end(left) - held.end(right) || held.arrive(left) - held.arrive(right));
  const [first] = told;
  if (first === undefined) return undefined;
  const tally = new CallTally();
  for (const id of told) {
    const { calls, class: className = NO_CLASS } = held.label(id);
    // Beside a Unix time, a microsecond is near the limit of a double.
    if (calls) tally.add(className, calls, held.arrive(id) - held.end(first));
  }
  return tally.summary();
}
