export { Pipeline } from './pipeline';
export { resultsOf, type FinishedRun, type OutputBatch, type Sink, type WindowOutput } from './sink';
export type { Source, SourceBatch, SourceWindow } from './source';
