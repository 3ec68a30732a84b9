export { analyzeHistories, type HistoryOptions } from './analyze-histories';
export { peakAt, peaksBehind, weeksAhead, type Cycled, type PeakForecast, type WeekAhead } from './cycles/peak-at';
export { fitSystem, type Foreseen } from './fit-system';
export { Fleet, type Followed } from './fleet';
export { DEFAULT_HORIZON } from './foresight';
export { remember, type WindowHistory } from './history';
export { addStep, measuredCurveOf, stepOf, type LoadStep, type Measured } from './measured-curve';
export { pooled } from './pools';
export {
  advance,
  type PlannedResult,
  type PlannedWindow,
  type SystemState,
  type TrackingOptions,
} from './system-state';
export { besideSource } from './beside-source';
