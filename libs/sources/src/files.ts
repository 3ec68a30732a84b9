import { SpanGuess, displayName, isPipe, readTrace, type ImportLog } from '@kneepoint/formats';
import { HeldBack } from '@kneepoint/ordering';
import type { Source } from '@kneepoint/pipeline';
import type { TraceEvent } from '@kneepoint/trace';
import { CounterWindows } from './counter-windows';
import { EventWindows, type EventArchive, type SourceOptions } from './event-windows';
import { withMetrics } from './joined-windows';
import type { SourceListener } from './listener';
import { metricsOf } from './metrics-sources';
import { readInOrder, type OrderOptions } from './read-in-order';

/** The windows of some files, which are the parts of one trace. `-` is standard input. With `metrics` they hold counters too, and there may be no files. */
export function fileSource(
  paths: readonly string[],
  options: SourceOptions = {},
  listener: SourceListener = {},
): Source {
  const archive: EventArchive = {
    name: paths.map(displayName).join(', '),
    read: (reading, log) => readInOrder(paths, reading, log),
  };
  if (paths.length === 0) return new CounterWindows(options, listener);
  const takesLoadTables = options.takesLoadTables && metricsOf(options).length === 0;
  return withMetrics((heard) => new EventWindows(archive, { ...options, takesLoadTables }, heard), options, listener);
}

/** Their events, in order. Batches are empty while nothing is final, so that the caller can show progress. */
export async function* eventsOfFiles(
  paths: readonly string[],
  options: OrderOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  // Reading a file twice costs less than holding its events back.
  const canReread = !paths.some(isPipe);
  const held = new HeldBack<TraceEvent>();
  // The second reading uses the guess that the first has proved.
  const guessing = { ...options, spanGuess: options.spanGuess ?? new SpanGuess() };
  let hasDropped = false;
  try {
    for await (const { status, events } of readInOrder(paths, guessing, log)) {
      if (status === 'final' && hasDropped) break;
      hasDropped = status === 'tentative' && canReread;
      if (status === 'withdrawn') held.discard();
      if (status === 'tentative' && !canReread) held.hold(events);
      if (status === 'final') yield* held.release();
      yield status === 'final' ? events : [];
    }
  } finally {
    held.discard();
  }
  if (!hasDropped) return;
  log.rewind();
  yield* readTrace(paths, guessing, log);
}
