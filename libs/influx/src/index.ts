export { InfluxError } from './answers';
export type { Rejected } from './deliver';
export { InfluxSink } from './sink';
export { parseInfluxTarget, type InfluxTarget } from './target';
