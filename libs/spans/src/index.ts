export { groupBySystem, splitBySystem, type AssembledTrace } from './assembled-trace';
export { TraceAssembler } from './assembler';
export { Attributes } from './attributes';
export { createSpan, type ParsedSpan, type SpanFields } from './create-span';
export { compareEvents, separateTwins } from './event-order';
export { foldedRoute } from './naming';
export { OpenTraces, type AssemblerOptions, type SavedTraces } from './open-traces';
export { PartitionClock } from './partition-clock';
export { RollingAssembly, USUAL_PATIENCE } from './rolling-assembly';
export { overrideSampling } from './sampling';
export { SettlingEvents, isSavedEvents, type SavedEvents } from './settling-events';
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
export { SpellingsBySystem } from './station-spellings';
export { systemOfSpan } from './system-of-span';
export { SpanTally } from './tally';
export { findingsOfTally } from './tally-findings';
export { SoughtKeys, TOPICS, type SoughtKey } from './topics';
export { eventsOfTrace } from './trace-events';
