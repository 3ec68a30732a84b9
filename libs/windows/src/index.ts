export {
  NO_CLASS,
  type ClassSummary,
  type Departures,
  type Usage,
  type UserSummary,
  type Breakdown,
} from './breakdown/breakdown';
export { heaviestUsers, mergeClasses, mergeDepartures } from './breakdown/merge-breakdown';
export type { Spread } from './breakdown/spread';
export {
  addAnomaly,
  addInterval,
  type ClassInterval,
  type CounterInterval,
  type ResourceInterval,
} from './counters/add-interval';
export { counterWindow, hasOnlyCounters } from './counters/counter-window';
export {
  emptyCounters,
  WHOLE_RESOURCE,
  type CountedClass,
  type CountedResource,
  type Counters,
  type CounterSlice,
  type ResourceKind,
} from './counters/counters';
export { mergeCounters } from './counters/merge-counters';
export { bucketsOf, type Bucket, type Histogram, type ObservedPercentiles } from './histogram';
export { mergeStations, mergeSummaries } from './merge';
export { variance, type Moments } from './moments';
export { observedPercentiles } from './observed-percentiles';
export { DEFAULT_WINDOW_OPTIONS, type WindowOptions } from './options';
export type { Sample } from './sample';
export { restoreEvent, saveEvent, type SavedEvent } from './saved-state';
export { shiftSummary } from './shift';
export { skippedFindings, type Skipped } from './skipped';
export { SUMMARY_VERSION, parseSummary, type StationSummary, type WindowSummary } from './summary';
export { alignedWindow } from './span';
export { Windower } from './windower';
export type { SavedSystem } from './system-windows';
export { parseStageHealth, type StageHealth } from './stage-health';
