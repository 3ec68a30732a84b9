export { DEFAULT_SYSTEM, TERMINAL, eventKinds, eventSchema, type EventKind, type TraceEvent } from './event';
export { InputError } from './input-error';
export { parseEvent, parseEventLine, type ParsedEvent } from './parse-event';
export { parseTime } from './time';
export { counted, describeIssue, quote } from './wording';
