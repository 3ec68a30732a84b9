export { parseInfluxTarget, type InfluxTarget } from './target';
export { InfluxError, InfluxSink } from './sink';
