import { describeIssue } from '@kneepoint/wording';
import { DEFAULT_SYSTEM, eventKinds, eventSchema, findContradiction, type TraceEvent } from './event';
import { convertTimes, type EventTimeOptions } from './event-times';
import { LIMITS } from './limits';
import { LARGEST_TIME } from './time';

/** An event, or the reason a record is not one. Bad records are expected in a stream, so nothing is thrown. */
export type ParsedEvent = TraceEvent | { problem: string };

type UnassignedEvent = Omit<TraceEvent, 'system'> & { system?: string | undefined };

const [SPACE, TILDE] = [32, 126];
const kinds = new Set<unknown>(eventKinds);

/** Checks one record. `system` is given to an event that names none. */
export function parseEvent(
  record: unknown,
  system: string = DEFAULT_SYSTEM,
  options: EventTimeOptions = {},
): ParsedEvent {
  if (keepsSeconds(options) && needsNoCleaning(record) && !findContradiction(record)) return toEvent(record, system);
  if (typeof record !== 'object' || record === null || Array.isArray(record)) return check(record, system);
  const times = convertTimes(record, options);
  return 'problem' in times ? times : check({ ...record, ...times }, system);
}

/** Whether a small number stands for itself. */
export function keepsSeconds({ timeUnit, units, origin }: EventTimeOptions): boolean {
  return !timeUnit && !units && (!origin || origin.seconds === 0);
}

function check(record: unknown, system: string): ParsedEvent {
  if (needsNoCleaning(record) && !findContradiction(record)) return toEvent(record, system);
  const parsed = eventSchema.safeParse(record);
  return parsed.success ? toEvent(parsed.data, system) : { problem: describeIssue(parsed.error) };
}

/** Nearly every record is already as the schema would leave it, and the schema costs more than parsing the JSON. */
function needsNoCleaning(record: unknown): record is UnassignedEvent {
  if (typeof record !== 'object' || record === null) return false;
  const fields = record as Partial<Record<keyof TraceEvent, unknown>>;
  return (
    isName(fields.job) &&
    isName(fields.station) &&
    kinds.has(fields.kind) &&
    isTime(fields.arrive) &&
    isTime(fields.end) &&
    (fields.start === undefined || isTime(fields.start)) &&
    (fields.system === undefined || isName(fields.system)) &&
    (fields.class === undefined || isName(fields.class)) &&
    (fields.server === undefined || isName(fields.server)) &&
    fields.sampling === undefined &&
    (fields.failed === undefined || typeof fields.failed === 'boolean')
  );
}

function isName(value: unknown): boolean {
  if (typeof value !== 'string' || value.length > LIMITS.name) return false;
  for (let index = 0; index < value.length; index++) {
    const code = value.charCodeAt(index);
    if (code <= SPACE || code > TILDE) return value === value.trim().normalize();
  }
  return value !== '';
}

function isTime(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) < LARGEST_TIME;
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
  if (fields.sampling !== undefined) event.sampling = fields.sampling;
  if (fields.failed) event.failed = true;
  return event;
}
