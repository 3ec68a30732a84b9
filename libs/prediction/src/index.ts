export { evaluate, evaluateTotals } from './evaluate';
export { batchJobsIn } from './growing-classes';
export { NO_INTERVALS, combine, doubtsAbout, intervalsOf, type Intervals } from './intervals';
export { limitIntervalOf, limitOf, measureOf, verdictFactsOf } from './measure';
export { modelFileOf } from './model-file';
export type { Outcome } from './outcome';
export { demandsAlone, realize } from './realize';
export { applyScenario, scaleThinking, type Scenario } from './scenario';
