import { KafkaConnection, consume, isTransient, type ConsumerSettings } from '@kneepoint/kafka';
import { persist, watchAssignment, type StageContext } from '@kneepoint/runtime';
import type { WindowOptions } from '@kneepoint/windows';
import { IngestWorker } from './worker';

/** Times are in seconds. */
export interface IngestOptions extends ConsumerSettings, StageContext {
  windows: Partial<WindowOptions>;

  /** A system silent for this long has its open windows sent as they stand. */
  flushAfter: number;
  checkpointEvery: number;
}

/** Events topic to windows topic, until the signal aborts. It waits out an outage of Kafka. */
export async function runIngest(options: IngestOptions): Promise<void> {
  const { signal, log } = options;
  const connection = new KafkaConnection(options);
  const totals = { events: 0, malformed: 0, windows: 0 };

  const onAssigned = watchAssignment(options);
  const shared = { options, totals, connection, partitionOf: new Map<string, number>() };
  const join = (): Promise<void> =>
    consume(connection, {
      ...options,
      topics: ['events'],
      writes: ['windows', 'checkpoints', 'dead-letter', 'health'],
      group: options.group ?? 'ingest',
      createWorker: (assignment) => new IngestWorker(assignment, shared).restore(),
      onAssigned,
    });
  try {
    await persist(join, { canHeal: isTransient, log, signal });
  } finally {
    log.info('Stopped', totals);
  }
}
