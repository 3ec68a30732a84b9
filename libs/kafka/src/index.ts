export { KafkaConnection, type KafkaSettings } from './connection';
export { consume, type Message, type PartitionHandler } from './consume';
export { decodeEvents, encodeEvents, encodeSummary } from './messages';
export { TopicWriter } from './topic-writer';
