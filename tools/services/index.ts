export { startInflux } from './influx';
export { startKafka } from './kafka';
export { findFreePorts, stopService, type Service } from './processes';
