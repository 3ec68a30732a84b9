import {
  CheckpointStore,
  KafkaConnection,
  TopicWriter,
  consume,
  isTransient,
  type KafkaSettings,
} from '@kneepoint/kafka';
import { persist, type Logger, type Readiness } from '@kneepoint/runtime';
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
  const { signal, log, readiness } = options;
  const connection = new KafkaConnection(options);
  const totals = { events: 0, malformed: 0, windows: 0 };
  readiness.kafka = false;

  const join = async (): Promise<void> => {
    const writer = await TopicWriter.open(connection, ['events', 'windows', 'checkpoints', 'dead-letter', 'health']);
    const shared = {
      options,
      writer,
      totals,
      store: new CheckpointStore(connection, writer),
      partitionOf: new Map<string, number>(),
    };
    try {
      await consume(connection, {
        ...options,
        topics: ['events'],
        group: options.group ?? 'ingest',
        createWorker: (assignment) => new IngestWorker(assignment, shared).restore(),
        onAssigned(partitions) {
          readiness.kafka = partitions !== undefined;
          if (partitions) log.info('Reading', { partitions });
        },
      });
    } finally {
      await writer.close();
    }
  };
  try {
    await persist(join, { canHeal: isTransient, log, signal });
  } finally {
    log.info('Stopped', totals);
  }
}
