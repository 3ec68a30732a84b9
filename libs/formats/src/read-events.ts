import { WHOLE_TIMES_TO_DOUBT } from '@kneepoint/priors';
import { EARLIEST_EPOCH, type TraceEvent } from '@kneepoint/trace';
import { finding } from '@kneepoint/wording';
import type { ImportLog } from './import-log';
import type { ImportOptions } from './import-options';
import type { OpenFile } from './open-file';
import { readRecords } from './read-records';

/** The events of a file that holds them, counted from the origin. */
export async function* readEvents(
  file: OpenFile<'event'>,
  options: ImportOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  const { usesOrigin } = file.format;
  let mayLackUnit = usesOrigin === true && options.timeUnit === undefined;
  let count = 0;
  for await (const batch of readRecords(file, options, log)) {
    count += batch.length;
    log.events += batch.length;
    mayLackUnit &&= batch.every((event) => hasSmallWholeTimes(event, options));
    yield usesOrigin ? batch : fromOrigin(batch, options);
  }
  if (mayLackUnit && count >= WHOLE_TIMES_TO_DOUBT) log.report(finding('whole-number-times', { file: file.name }));
}

function hasSmallWholeTimes({ arrive, end }: TraceEvent, { origin }: ImportOptions): boolean {
  return Number.isInteger(arrive) && Number.isInteger(end) && end + (origin?.seconds ?? 0) < EARLIEST_EPOCH;
}

/** Moves events from the epoch to the origin, which they fix at 0 if they are the first. */
export function fromOrigin(events: TraceEvent[], { origin }: ImportOptions): TraceEvent[] {
  const seconds = events.length > 0 && origin?.settle(0);
  if (!seconds) return events;
  return events.map(({ arrive, start, end, ...rest }) => ({
    ...rest,
    arrive: arrive - seconds,
    start: start === undefined ? start : start - seconds,
    end: end - seconds,
  }));
}
