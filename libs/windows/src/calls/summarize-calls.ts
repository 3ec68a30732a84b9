import { TERMINAL } from '@kneepoint/trace';
import { NO_CLASS } from '../breakdown/breakdown';
import type { HeldEvents } from '../held-events';
import { inOrderOfEnd } from '../job-events';
import { selectIds } from '../scratch';
import type { Calls } from './call-summary';
import { CallTally } from './call-tally';

/** Nothing unless some of these events are interactions that say how they ran. */
export function summarizeCalls(held: HeldEvents, events: Int32Array): Calls | undefined {
  const { details } = held;
  const told = selectIds(events, (id) => held.label(id).kind === TERMINAL && details.hasCalls(held.detailPlace(id)));
  const [first] = inOrderOfEnd(told, held);
  if (first === undefined) return undefined;
  const tally = new CallTally();
  for (const id of told) {
    const className = held.label(id).class ?? NO_CLASS;
    const calls = details.calls(held.detailPlace(id));
    // Beside a Unix time, a microsecond is near the limit of a double.
    if (calls) tally.add(className, calls, held.arrive(id) - held.end(first));
  }
  return tally.summary();
}
