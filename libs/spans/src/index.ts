export { TraceAssembler, type AssemblerOptions, type SavedAssembly } from './assembler';
export { overlay, type Attributes } from './attributes';
export { createSpan, type ParsedSpan, type SpanFields } from './create-span';
export { compareEvents, separateTwins } from './event-order';
export { foldedRoute } from './naming';
export { overrideSampling } from './sampling';
export {
  DEFAULT_JOB_ATTRIBUTE,
  MILLISECOND,
  MOST_SPANS_A_TRACE,
  SECOND,
  type Span,
  type SpanKind,
  type SpanOptions,
} from './span';
export { SpanSystems } from './span-systems';
export { SpellingsBySystem, StationSpellings } from './station-spellings';
export { systemOfSpan } from './system-of-span';
export { SpanTally } from './tally';
export { findingsOfTally } from './tally-findings';
export { TopicClock, type SavedClock } from './topic-clock';
export { eventsOfTrace } from './trace-events';
