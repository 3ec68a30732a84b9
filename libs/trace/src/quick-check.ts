/** A fast path past the event schema, which costs several times more than parsing the JSON. */
import { eventKinds, findContradiction, type TraceEvent } from './event';
import { LIMITS } from './limits';
import { hasSpanMarks } from './span-flaws';
import { LARGEST_TIME } from './time';

export type UnassignedEvent = Omit<TraceEvent, 'system'> & { system?: string | undefined };

const SPACE = 32;
const TILDE = 126;
const kinds = new Set<unknown>(eventKinds);

/** Whether the schema would accept this record and leave it as it is, as it does nearly every one. */
export function isPlainEvent(record: unknown): record is UnassignedEvent {
  return needsNoCleaning(record) && findContradiction(record) === undefined;
}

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
    (fields.runsOn === undefined || isName(fields.runsOn)) &&
    fields.sampling === undefined &&
    fields.calls === undefined &&
    (fields.endsJob === undefined || fields.endsJob === true) &&
    !hasSpanMarks(fields) &&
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
