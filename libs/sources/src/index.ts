export { describeMetrics } from './counter-windows';
export type { SourceOptions } from './event-windows';
export { eventsOfFiles, fileSource } from './files';
export type { SourceListener } from './listener';
export { LiveWindows, windowIn } from './live-windows';
export { findLoss, refuseLoss } from './loss';
export { MetricsSources, metricsOf, type MetricsOptions } from './metrics-sources';
export { topicSource } from './topics';
export { MOST_USERS, WholeTraces } from './whole-traces';
