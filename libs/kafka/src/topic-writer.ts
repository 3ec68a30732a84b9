import { CompressionTypes, Partitioners, type Producer } from 'kafkajs';
import type { KafkaConnection } from './connection';
import type { KeyedValue } from './messages';

/** A broker refuses a batch over about 1 MiB by default. */
const LARGEST_BATCH_BYTES = 500_000;

export class TopicWriter {
  private constructor(
    private readonly producer: Producer,
    private readonly topic: string,
  ) {}

  static async open(connection: KafkaConnection, topic: string): Promise<TopicWriter> {
    await connection.ensureTopic(topic);
    const producer = connection.client.producer({
      // A retried batch must be neither stored twice nor overtaken.
      idempotent: true,
      maxInFlightRequests: 1,
      // The Java client's hash, so other producers put a system in the same partition.
      createPartitioner: Partitioners.DefaultPartitioner,
      retry: { retries: 8 },
    });
    await producer.connect();
    return new TopicWriter(producer, topic);
  }

  /** Resolves once the brokers have stored every message. */
  async write(messages: readonly KeyedValue[]): Promise<void> {
    let batch: KeyedValue[] = [];
    let bytes = 0;
    for (const message of messages) {
      const size = Buffer.byteLength(message.key) + Buffer.byteLength(message.value);
      if (bytes + size > LARGEST_BATCH_BYTES) {
        await this.send(batch);
        [batch, bytes] = [[], 0];
      }
      batch.push(message);
      bytes += size;
    }
    await this.send(batch);
  }

  close(): Promise<void> {
    return this.producer.disconnect();
  }

  private async send(messages: KeyedValue[]): Promise<void> {
    if (messages.length > 0)
      await this.producer.send({ topic: this.topic, messages, compression: CompressionTypes.GZIP });
  }
}
