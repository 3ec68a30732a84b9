import type { TraceEvent } from '@kneepoint/trace';

/** Moves every event by the same number of seconds, which `offsetFor` decides on seeing the first. */
export async function* shift(
  batches: AsyncIterable<TraceEvent[]>,
  offsetFor: (first: TraceEvent) => number,
): AsyncGenerator<TraceEvent[]> {
  let offset: number | undefined;
  for await (const batch of batches) {
    for (const event of batch) {
      offset ??= offsetFor(event);
      event.arrive += offset;
      event.end += offset;
      if (event.start !== undefined) event.start += offset;
    }
    yield batch;
  }
}
