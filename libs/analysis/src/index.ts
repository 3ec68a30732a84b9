export { analyzeWindow, type WindowAnalysis } from './analyze-window';
export type { Witnessed } from './check-answer';
export { responseError } from './diagnostics/response';
export { observedLoadOf } from './observed-load';
export { atLoad, findStall, paceAt, type LoadedPaces } from './stalls';
export type { Performance, StationResult, WindowResult } from './window-result';
