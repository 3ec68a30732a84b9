import { KafkaConnection, TopicWriter, encodeEvents, isTransient, type KafkaSettings } from '@kneepoint/kafka';
import { retryWithBackoff, type Logger } from '@kneepoint/stage-support';
import type { TraceEvent } from '@kneepoint/trace';
import { pace } from './pace';

export interface PublishOptions extends KafkaSettings {
  /** Event seconds a second. Without it, events go as fast as Kafka takes them. */
  speed?: number | undefined;
  /** Wait even for a Kafka that has never answered, as a service should and a one-off command should not. */
  isPatient?: boolean;
  signal?: AbortSignal;
  log: Logger;
}

/** Sends events to the events topic, waiting out any outage, and resolves once Kafka has stored them all. */
export async function publish(
  batches: AsyncIterable<TraceEvent[]>,
  options: PublishOptions,
): Promise<{ topic: string; events: number }> {
  const connection = await KafkaConnection.create(options);
  let writer: TopicWriter | undefined;
  let events = 0;
  const close = async (): Promise<void> => {
    await writer?.close();
    writer = undefined;
  };
  const send = async (batch: TraceEvent[]): Promise<void> => {
    try {
      // Opened only now, so that an unreadable file is reported at once and leaves no topic behind.
      writer ??= await TopicWriter.open(connection, ['events']);
      await writer.write('events', encodeEvents(batch));
    } catch (error) {
      // A new producer may store part of the batch a second time, which ingest recognises.
      await close();
      throw error;
    }
  };
  const canHeal = (error: unknown): boolean => isTransient(error) && (events > 0 || options.isPatient === true);

  try {
    for await (const batch of options.speed ? pace(batches, options.speed) : batches) {
      if (batch.length > 0) await retryWithBackoff(() => send(batch), { ...options, canHeal });
      events += batch.length;
    }
  } catch (error) {
    if (options.signal?.aborted)
      options.log.error('Stopped while Kafka was away, so the events since it went are lost', { sent: events });
    throw error;
  } finally {
    await close();
  }
  return { topic: connection.nameOf('events'), events };
}
