export { analyzeHistories, type HistoryOptions } from './analyze-histories';
export { besideSource } from './beside-source';
export { DAY } from './cycles/clock';
export { addToCycles } from './cycles/cycles';
export { peakAt, peaksBehind, weeksAhead, type Cycled, type PeakForecast, type WeekAhead } from './cycles/peak-at';
export { fitSystem, type Foreseen } from './fit-system';
export { Fleet, type Followed, type Histories } from './fleet';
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
