export { analyzeWindow, type WindowAnalysis } from './analyze-window';
export type { StationResult, WindowResult } from './window-result';
export { RecentWindows } from './recent-windows';
export { responseCurve } from './response-curve';
