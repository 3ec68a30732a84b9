export { CheckpointStore, type Checkpoint } from './checkpoint-store';
export { KafkaConnection, type KafkaSettings, type TopicName } from './connection';
export { consume, type Assignment, type ConsumerSettings, type Message, type PartitionWorker } from './consume';
export { isTransient } from './failures';
export { decodeEvents, encodeDeadLetter, encodeEvents, encodeHealth, encodeSummary, type KeyedValue } from './messages';
export { readTimeRange } from './read-range';
export { TopicWriter } from './topic-writer';
