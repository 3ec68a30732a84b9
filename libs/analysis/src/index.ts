export { analyzeWindow, type WindowAnalysis } from './analyze-window';
export type { Witnessed } from './check-answer';
export { responseError } from './diagnostics/response';
export { atLoad, findStall, type LoadedPaces } from './stalls';
export type { Performance, StationResult, WindowResult } from './window-result';
export { observedLoadOf } from './observed-load';
