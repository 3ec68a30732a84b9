import type { Producer, RecordMetadata } from 'kafkajs';
import type { KafkaConnection, TopicName } from './connection';
import type { KeyedValue } from './keyed-value';

/** A broker refuses a batch over about 1 MiB by default. */
const LARGEST_BATCH_BYTES = 500_000;

export class TopicWriter {
  private constructor(
    private readonly producer: Producer,
    private readonly connection: KafkaConnection,
  ) {}

  /** Creates any of the topics that are missing. */
  static async open(connection: KafkaConnection, topics: readonly TopicName[]): Promise<TopicWriter> {
    await connection.ensureTopics(topics);
    const producer = connection.client.producer({
      // A retried batch must be neither stored twice nor overtaken.
      idempotent: true,
      maxInFlightRequests: 1,
      // The Java client's hash, so other producers put a system in the same partition.
      createPartitioner: connection.library.Partitioners.DefaultPartitioner,
      retry: { retries: 4 },
    });
    await producer.connect().catch(async (error: unknown) => {
      await producer.disconnect();
      throw error;
    });
    return new TopicWriter(producer, connection);
  }

  /** Resolves once the brokers have stored every message, with where each batch went. */
  async write(topic: TopicName, messages: readonly KeyedValue[], { compress = true } = {}): Promise<RecordMetadata[]> {
    const batches: KeyedValue[][] = [];
    let bytes = Infinity;
    for (const message of messages) {
      const size = [message.key, message.value, ...Object.values(message.headers ?? {})].reduce(
        (sum, part) => sum + Buffer.byteLength(part ?? ''),
        50,
      );
      if ((bytes += size) > LARGEST_BATCH_BYTES) {
        batches.push([]);
        bytes = size;
      }
      batches.at(-1)?.push(message);
    }
    const stored: RecordMetadata[] = [];
    const { CompressionTypes } = this.connection.library;
    const compression = compress ? CompressionTypes.GZIP : CompressionTypes.None;
    for (const batch of batches)
      stored.push(
        ...(await this.producer.send({ topic: this.connection.nameOf(topic), messages: batch, compression })),
      );
    return stored;
  }

  close(): Promise<void> {
    return this.producer.disconnect();
  }
}
