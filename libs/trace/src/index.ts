export { CALL_LIMITS, type Call } from './call';
export type { CounterSample, Labels } from './counter-sample';
export { EARLIEST_EPOCH } from './epoch';
export {
  DEFAULT_SYSTEM,
  OUTSIDE,
  TERMINAL,
  TIME_FIELDS,
  eventKinds,
  eventSchema,
  findContradiction,
  type EventKind,
  type TraceEvent,
} from './event';
export { parseEventLine } from './event-line';
export { IMPOSSIBLE_STAY, type EventTimeOptions } from './event-times';
export { greatestDivisor } from './greatest-divisor';
export { InputError } from './input-error';
export { LIMITS } from './limits';
export { orderOfTimes } from './order-of-times';
export { compareKeys, sortNearly } from './ordering';
export { parseEvent, type ParsedEvent } from './parse-event';
export { remembered } from './remembered';
export {
  SPAN_FLAWS,
  addSpanFlaws,
  calleeRowsSchema,
  copySpanMarks,
  hasSpanMarks,
  spanFlawsSchema,
  sumOfSpanFlaws,
  type CalleeRow,
  type SpanFlaws,
  type SpanMarks,
} from './span-flaws';
export { PLACES, parseTime, splitUnit, unitOfSize, type TimeOptions, type TimeUnit } from './time';
export { TimeOrigin } from './time-origin';
export { parseOffset, parseTimeZone, type TimeZone } from './time-zone';
export { withPrefix } from './with-prefix';
