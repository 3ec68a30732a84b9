import { KafkaConnection, consume, isTransient, type TopicName } from '@kneepoint/kafka';
import { retryWithBackoff, watchAssignment } from '@kneepoint/stage-support';
import type { IngestOptions } from './options';
import { consumeSpans } from './spans/consume-spans';
import { IngestWorker } from './worker';

/** Events topic, or a span topic, to windows topic, until the signal aborts. It waits out an outage of Kafka. */
export async function runIngest(options: IngestOptions): Promise<void> {
  const { signal, log, spans } = options;
  const connection = await KafkaConnection.create(options);
  const totals = { events: 0, malformed: 0, windows: 0 };

  const onAssigned = watchAssignment(options);
  const shared = { options, totals, connection, deadLetters: 0, partitionOf: new Map<string, number>() };
  const writes: TopicName[] = ['windows', 'checkpoints', 'dead-letter', 'health'];
  const common = { ...options, writes, onAssigned };
  const join = (): Promise<void> =>
    spans
      ? consumeSpans(shared, spans, common)
      : consume(connection, {
          ...common,
          topics: ['events'],
          group: options.group ?? 'ingest',
          createWorker: (assignment) => new IngestWorker(assignment, shared).restore(),
        });
  try {
    await retryWithBackoff(join, { canHeal: isTransient, log, signal });
  } finally {
    log.info('Stopped', totals);
  }
}
