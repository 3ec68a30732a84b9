export { analyzeWindow, type WindowAnalysis } from './analyze-window';
export { notesAbout } from './diagnostics/note';
export { POOR_FIT, responseError } from './diagnostics/response';
export type { StationResult, WindowResult } from './window-result';
export type { Performance } from './window-result';
