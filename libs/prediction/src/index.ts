export {
  answerFrom,
  answerOf,
  judge,
  lowestConfidence,
  safeLimitOf,
  shareOfLimit,
  verdictFactsOf,
  withFindings,
  type Answer,
} from './answer';
export { boundedSaturation, withinBounds } from './bounds';
export { doubtsAbout } from './doubts';
export { evaluate, evaluateTotals, totalsAtLoads } from './evaluate';
export { hasFlows, hostedServices } from './flows/flow-changes';
export { batchJobsIn } from './growing-classes';
export { NO_INTERVALS, Uncertainty, combine, intervalsOf, type Intervals } from './intervals';
export { leadingStations } from './leading-stations';
export { limitIntervalOf, limitOf, measureOf } from './measure';
export { modelFileOf } from './model-file';
export type { Outcome, OutcomeTotals } from './outcome';
export { demandsAlone, realize } from './realize';
export { copiesOf, replicasOf } from './replicas';
export { possibilitiesOf, resourcesOf, type Possibility, type Resource } from './resources';
export { applyScenario, scaleThinking, type Scenario } from './scenario';
