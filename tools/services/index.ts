export { startInflux } from './influx';
export { startKafka } from './kafka';
export { hasPrometheus, startPrometheus } from './prometheus';
export { findFreePorts, launch, stopService, type Service } from './processes';
