export { InfluxError } from './answers';
export type { Rejected } from './deliver';
export { influxSink, lastOfEach } from './sink';
export { parseInfluxTarget, type InfluxTarget } from './target';
export { InfluxWriter } from './writer';
