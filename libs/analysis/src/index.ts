export { analysisOf, analyzeWindow, examineWindow, type Examination, type WindowAnalysis } from './analyze-window';
export { callRows, type CallRow } from './call-rows';
export type { Witnessed } from './check-answer';
export { responseError } from './diagnostics/response';
export { observedLoadOf } from './observed-load';
export { atLoad, findStall, paceAt, type LoadedPaces } from './stalls';
export type {
  CallResult,
  ClassCallsResult,
  HoldResult,
  Performance,
  StationResult,
  WindowResult,
} from './window-result';
