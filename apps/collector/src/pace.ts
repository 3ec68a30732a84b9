import type { TraceEvent } from '@kneepoint/trace';
import { setTimeout as sleep } from 'node:timers/promises';

/** Events due within this long go out together. */
const TICK_MILLISECONDS = 50;

/** A timer longer than about 25 days fires at once. */
const LONGEST_SLEEP_MILLISECONDS = 86_400_000;

/** Lets events through as their `end` comes due, with event time running `speed` times as fast as the clock. */
export async function* pace(batches: AsyncIterable<TraceEvent[]>, speed: number): AsyncGenerator<TraceEvent[]> {
  let origin: { clock: number; eventTime: number } | undefined;
  for await (const batch of batches) {
    let due: TraceEvent[] = [];
    for (const event of batch) {
      origin ??= { clock: performance.now(), eventTime: event.end };
      const dueAt = origin.clock + (1000 * (event.end - origin.eventTime)) / speed;
      while (dueAt - performance.now() > TICK_MILLISECONDS) {
        yield due;
        due = [];
        await sleep(Math.max(0, Math.min(dueAt - performance.now(), LONGEST_SLEEP_MILLISECONDS)));
      }
      due.push(event);
    }
    yield due;
  }
}
