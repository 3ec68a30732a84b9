export * from './digits';
export * from './findings/finding';
export * from './format';
export * from './phrases';
export { describeCurve, describeCurveHeadline, describeCurvePrediction, type CurveQuestion } from './answer/curve';
export { RANKS, type AnswerFacts, type AnswerLine } from './answer/facts';
export { describeHeadline } from './answer/headline';
export { improvementOf } from './answer/improvement';
export { describeAnswer } from './answer/lines';
export { describeCapacity } from './capacity';
export { FINDINGS } from './findings/catalogue';
export type { FindingDefinition, Severity, Topic } from './findings/definition';
export { describeSystemChange, type SystemChange } from './findings/fit';
export type { MemoryObstacle } from './findings/load';
export { LOAD_FORMATS, describeLoad, formatGain, type Measure } from './load';
export type { LeftOutOfLog } from './findings/access-logs';
export { LOG_PROBLEMS, UNKNOWN_FORMAT, type LogServer } from './log-problems';
export { CURVE_PROBLEMS, LOAD_TEST_PROBLEMS } from './load-test-problems';
export { METRICS_PROBLEMS } from './metrics-problems';
export { describeOverLimit } from './over-limit';
export {
  dayOfPeak,
  decidingCycle,
  describeDates,
  describePeaks,
  formatDay,
  type CycleFacts,
  type PeakOutlook,
} from './peaks';
export { READING_PROBLEMS } from './reading-problems';
export { describeRecord, describeScore, type Score, type TrackRecord } from './track-record';
export { SERVING_PROBLEMS } from './serving-problems';
export { UNSURE_UPGRADES, describeUpgrade, type UpgradeStep } from './upgrade';
export { cautionAbout, describeVerdict, type Confidence, type VerdictFacts } from './verdict';
export {
  CHANGE_HEADINGS,
  COMPARISON_PROBLEMS,
  changeCells,
  describeComparedLoads,
  describeComparison,
} from './comparison';
export { describeManner } from './calls';
export {
  SIZING_HEADINGS,
  SIZING_PROBLEMS,
  describeSize,
  describeSizingHeadline,
  describeSizingReasons,
  inOrderOfChange,
  sizingCells,
} from './sizing';
export { OUTSIDE_FIGURES } from './comparison';
export { isSpanFlaw, saidOnce, saidOnceInWindow } from './findings/said-once';
