export {
  NO_CLASS,
  type Breakdown,
  type ClassSummary,
  type Departures,
  type Usage,
  type UserSummary,
} from './breakdown/breakdown';
export { resolutionOf } from './breakdown/clock';
export { heaviestUsers, mergeClasses, mergeDepartures } from './breakdown/merge-breakdown';
export { SLICE_SECONDS, paceOfGrade, type Paces } from './breakdown/paces';
export type { Spread } from './breakdown/spread';
export {
  keyOfCall,
  type CallSummary,
  type Calls,
  type ClassCalls,
  type Gate,
  type HoldExtent,
} from './calls/call-summary';
export { allCalls, criticalTime, ownTime, totalTime } from './calls/call-times';
export { MOST_AHEAD } from './calls/gate-tally';
export { OTHER_CLASSES } from './calls/merge-calls';
export { addInterval, type ClassInterval, type CounterInterval, type ResourceInterval } from './counters/add-interval';
export { counterWindow, hasOnlyCounters } from './counters/counter-window';
export {
  WHOLE_RESOURCE,
  emptyCounters,
  type CountedClass,
  type CountedResource,
  type CounterSlice,
  type Counters,
  type ResourceKind,
} from './counters/counters';
export { mergeCounters } from './counters/merge-counters';
export { bucketsOf, type Bucket, type Histogram, type ObservedPercentiles } from './histogram';
export { mergeStations, mergeSummaries } from './merge';
export { variance, type Moments } from './moments';
export { observedPercentiles, successPercentiles } from './observed-percentiles';
export { DEFAULT_WINDOW_OPTIONS, type WindowOptions } from './options';
export { sumPackedPiece, type AwaitedSums, type HandOver, type PieceSums } from './piece';
export { addRows } from './rows';
export type { Sample } from './sample';
export { restoreEvent, saveEvent, type SavedEvent } from './saved-state';
export { shiftSummary } from './shift';
export { skippedFindings, type Skipped } from './skipped';
export { alignedWindow } from './span';
export { parseStageHealth, type StageHealth } from './stage-health';
export { SUMMARY_VERSION, parseSummary, type StationSummary, type WindowSummary } from './summary';
export type { PackedSystem, SavedSystem } from './system-windows';
export { Windower } from './windower';

export type { SpanSummary } from './span-summary';

export { departureSums, stationSums, withoutShapes } from './without-shapes';
