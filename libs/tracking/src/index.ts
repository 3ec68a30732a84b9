export { analyzeHistories, type HistoryOptions } from './analyze-histories';
export { fitSystem } from './fit-system';
export { Fleet, type Followed } from './fleet';
export { pooled, remember, type WindowHistory } from './history';
export { addStep, measuredCurveOf, stepOf, type LoadStep, type Measured } from './measured-curve';
export {
  DEFAULT_HORIZON,
  advance,
  type PlannedResult,
  type PlannedWindow,
  type SystemState,
  type TrackingOptions,
} from './system-state';
