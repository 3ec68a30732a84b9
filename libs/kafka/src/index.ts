export { CheckpointStore, type Checkpoint } from './checkpoint-store';
export { KafkaConnection, type KafkaSettings, type TopicName } from './connection';
export { consume, consumeWholeTopic, type ConsumerSettings, type TopicWorker, type WholeTopic } from './consume';
export { isTransient } from './failures';
export type { KeyedValue } from './keyed-value';
export { decodeEvents, encodeDeadLetter, encodeEvents, encodeHealth, encodeSummary } from './messages';
export { readTimeRange } from './read-range';
export { TopicWriter } from './topic-writer';
export type { Assignment, Claim, Message, PartitionWorker } from './workers';
