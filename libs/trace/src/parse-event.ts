import { describeIssue } from '@kneepoint/wording';
import { DEFAULT_SYSTEM, TERMINAL, eventSchema, type TraceEvent } from './event';
import { convertTimes, type EventTimeOptions } from './event-times';
import { isPlainEvent, type UnassignedEvent } from './quick-check';
import { copySpanMarks } from './span-flaws';

/** An event, or the reason a record is not one. Bad records are expected in a stream, so nothing is thrown. */
export type ParsedEvent = TraceEvent | { problem: string };

/** Checks one record. `system` is given to an event that names none. */
export function parseEvent(
  record: unknown,
  system: string = DEFAULT_SYSTEM,
  options: EventTimeOptions = {},
): ParsedEvent {
  if (keepsSeconds(options) && isPlainEvent(record)) return toEvent(record, system);
  if (typeof record !== 'object' || record === null || Array.isArray(record)) return check(record, system);
  const times = convertTimes(record, options);
  return 'problem' in times ? times : check({ ...record, ...times }, system);
}

/** Whether a small number stands for itself. */
export function keepsSeconds({ timeUnit, units, origin }: EventTimeOptions): boolean {
  return !timeUnit && !units && (!origin || origin.seconds === 0);
}

function check(record: unknown, system: string): ParsedEvent {
  if (isPlainEvent(record)) return toEvent(record, system);
  const parsed = eventSchema.safeParse(record);
  return parsed.success ? toEvent(parsed.data, system) : { problem: describeIssue(parsed.error) };
}

function toEvent(fields: UnassignedEvent, system: string): TraceEvent {
  const event: TraceEvent = {
    system: fields.system ?? system,
    job: fields.job,
    station: fields.station,
    kind: fields.kind,
    class: fields.class,
    server: fields.server,
    arrive: fields.arrive,
    start: fields.start,
    end: fields.end,
  };
  if (fields.runsOn !== undefined) event.runsOn = fields.runsOn;
  if (fields.sampling !== undefined) event.sampling = fields.sampling;
  if (fields.failed) event.failed = true;
  if (fields.endsJob) event.endsJob = true;
  if (fields.calls && fields.kind === TERMINAL) event.calls = fields.calls;
  return copySpanMarks(fields, event);
}
