import { KafkaConnection, TopicWriter, encodeEvents, type KafkaSettings } from '@kneepoint/kafka';
import type { TraceEvent } from '@kneepoint/trace';
import { pace } from './pace';

export interface PublishOptions extends KafkaSettings {
  /** Event seconds a second. Without it, events go as fast as Kafka takes them. */
  speed?: number | undefined;
}

/** Sends events to the events topic, and resolves once Kafka has stored them all. */
export async function publish(
  batches: AsyncIterable<TraceEvent[]>,
  options: PublishOptions,
): Promise<{ topic: string; events: number }> {
  const connection = new KafkaConnection(options);
  let writer: TopicWriter | undefined;
  let events = 0;
  try {
    for await (const batch of options.speed ? pace(batches, options.speed) : batches) {
      if (batch.length === 0) continue;
      // Opened only now, so that an unreadable file is reported at once and leaves no topic behind.
      writer ??= await TopicWriter.open(connection, connection.eventsTopic);
      await writer.write(encodeEvents(batch));
      events += batch.length;
    }
  } finally {
    await writer?.close();
  }
  return { topic: connection.eventsTopic, events };
}
