import { compareEvents } from '@kneepoint/spans';
import type { TraceEvent } from '@kneepoint/trace';
import { restoreEvent, saveEvent, type SavedEvent } from '@kneepoint/windows';
import { SpillSort } from './spill-sort';

const EVENTS_A_BATCH = 2000;

export function createEventSort(): SpillSort<TraceEvent> {
  return new SpillSort<TraceEvent>(compareEvents, undefined, {
    pack: (event) => [event.system, saveEvent(event)],
    unpack: (packed) => restoreEvent(...(packed as [string, SavedEvent])),
  });
}

/** In order of `end`. Yields empty batches while it reads, so that the caller can show progress. */
export async function* sortEvents(batches: AsyncIterable<TraceEvent[]>): AsyncGenerator<TraceEvent[]> {
  const sort = createEventSort();
  try {
    for await (const batch of batches) {
      for (const event of batch) sort.add(event);
      yield [];
    }
    yield* inBatches(sort.sorted());
  } finally {
    sort.close();
  }
}

/** There is at least one batch, which may be empty. */
export function* inBatches(events: Iterable<TraceEvent>, { keepsInstantsWhole = false } = {}): Generator<TraceEvent[]> {
  let batch: TraceEvent[] = [];
  for (const event of events) {
    if (batch.length >= EVENTS_A_BATCH && !(keepsInstantsWhole && event.end === batch.at(-1)?.end)) {
      yield batch;
      batch = [];
    }
    batch.push(event);
  }
  yield batch;
}
