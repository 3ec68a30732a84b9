export { InfluxError } from './answers';
export type { Rejected } from './deliver';
export { GatheringSink, influxSink, keyOfWindow } from './sink';
export { parseInfluxTarget, type InfluxTarget } from './target';
export { InfluxWriter } from './writer';
