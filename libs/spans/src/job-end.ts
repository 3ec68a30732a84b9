import type { TraceEvent } from '@kneepoint/trace';

/**
 * A trace that names no user is a job of its own, which cannot return. Saying where it ends spares windows from
 * remembering every request for the idle timeout. The stay that ends with the interaction is marked too, since a health
 * check's interaction is taken out.
 */
export function markJobEnd(events: readonly TraceEvent[]): void {
  let last = -Infinity;
  for (const { end } of events) last = Math.max(last, end);
  for (const event of events) if (event.end === last) event.endsJob = true;
}
