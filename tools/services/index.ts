export { startInflux } from './influx';
export { startKafka } from './kafka';
export { findFreePorts, launch, stopService, type Service } from './processes';
