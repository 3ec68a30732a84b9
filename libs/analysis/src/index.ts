export { analyzeWindow, type WindowAnalysis } from './analyze-window';
export { responseError } from './diagnostics/response';
export type { Performance, StationResult, WindowResult } from './window-result';
export { observedLoadOf } from './observed-load';
