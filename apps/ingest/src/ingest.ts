import { KafkaConnection, consume, isTransient, type KafkaSettings } from '@kneepoint/kafka';
import { persist, watchAssignment, type Logger, type Readiness } from '@kneepoint/runtime';
import type { WindowOptions } from '@kneepoint/windows';
import { IngestWorker } from './worker';

/** Times are in seconds. */
export interface IngestOptions extends KafkaSettings {
  windows: Partial<WindowOptions>;
  sessionTimeout: number;
  /** After the prefix. A new name reads the topic again from its beginning. */
  group?: string | undefined;
  /** A system silent for this long has its open windows sent as they stand. */
  flushAfter: number;
  checkpointEvery: number;
  signal: AbortSignal;
  log: Logger;
  readiness: Readiness;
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
