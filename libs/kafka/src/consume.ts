import type { Consumer, EachBatchPayload } from 'kafkajs';
import type { KafkaConnection } from './connection';

/** How long a killed process keeps its partitions from the others. */
const SESSION_MILLISECONDS = 15_000;

export interface Message {
  key: string | undefined;
  value: string;
  /** Topic, partition and offset, for messages to the user. */
  place: string;
  /** Already handled before a restart or rebalance, and read again only to rebuild state. */
  isRepeat: boolean;
}

/** Its messages are committed once it resolves. It must call `heartbeat` if it waits for long. */
export type PartitionHandler = (messages: Message[], heartbeat: () => Promise<void>) => Promise<void>;

export interface ConsumeOptions {
  topic: string;
  group: string;
  /** Called anew for a partition after every rebalance, since another process may have held it in between. */
  createHandler(partition: number): PartitionHandler;
  /** Start each handler at the partition's beginning, for handlers whose state depends on all that came before. */
  rebuildState?: boolean;
  signal: AbortSignal;
  log(message: string): void;
}

/** Runs until the signal aborts, and rejects if the consumer dies. A new group starts at the topic's beginning. */
export async function consume(connection: KafkaConnection, options: ConsumeOptions): Promise<void> {
  const { topic, group, signal } = options;
  await connection.ensureTopic(topic);
  const consumer = connection.client.consumer({
    groupId: group,
    sessionTimeout: SESSION_MILLISECONDS,
    maxWaitTimeInMs: 500,
  });
  const reader = new PartitionReader(connection, consumer, options);

  const ended = new Promise<Error | undefined>((resolve) => {
    if (signal.aborted) resolve(undefined);
    signal.addEventListener('abort', () => resolve(undefined));
    // run() does not reject when the consumer dies; this event is the only sign.
    consumer.on(consumer.events.CRASH, ({ payload: { error, restart } }) => {
      if (restart) options.log(`Reconnecting to Kafka after: ${error.message}`);
      else resolve(error);
    });
    reader.onFailure = resolve;
  });
  consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
    reader.forgetPartitions();
    options.log(`Reading ${topic} as ${group}, partitions [${(payload.memberAssignment[topic] ?? []).join(', ')}].`);
  });

  try {
    await consumer.connect();
    await consumer.subscribe({ topic, fromBeginning: true });
    await consumer.run({ autoCommit: false, eachBatchAutoResolve: false, eachBatch: (batch) => reader.read(batch) });
    const failure = await ended;
    if (failure) throw failure;
  } finally {
    // Commits are silently dropped once disconnecting has begun.
    await reader.drain();
    await consumer.disconnect();
  }
}

class PartitionReader {
  onFailure: (error: Error) => void = () => undefined;
  private partitions = new Map<number, { handle: PartitionHandler; firstNew: bigint }>();
  private current: Promise<unknown> = Promise.resolve();
  private isStopping = false;

  constructor(
    private readonly connection: KafkaConnection,
    private readonly consumer: Consumer,
    private readonly options: ConsumeOptions,
  ) {}

  forgetPartitions(): void {
    this.partitions = new Map();
  }

  async read(payload: EachBatchPayload): Promise<void> {
    if (this.isStopping || payload.isStale()) return;
    const reading = this.readBatch(payload);
    this.current = reading.catch(() => undefined);
    try {
      await reading;
    } catch (error) {
      // The batch will come again, and a handler that has seen part of it would count that part twice.
      this.partitions.delete(payload.batch.partition);
      if (!(error instanceof Error) || error.name.startsWith('KafkaJS')) throw error;
      // kafkajs would restart for ever on a handler's ordinary error.
      this.isStopping = true;
      this.onFailure(error);
    }
  }

  async drain(): Promise<void> {
    this.isStopping = true;
    await this.current;
  }

  private async readBatch(payload: EachBatchPayload): Promise<void> {
    const { topic, partition, messages } = payload.batch;
    const [first, last] = [messages[0], messages.at(-1)];
    if (!first || !last) return;

    let state = this.partitions.get(partition);
    if (!state) {
      state = { handle: this.options.createHandler(partition), firstNew: BigInt(first.offset) };
      const earliest = this.options.rebuildState ? await this.connection.earliestOffset(topic, partition) : undefined;
      this.partitions.set(partition, state);
      if (earliest !== undefined && earliest < state.firstNew) {
        this.options.log(`Rereading ${topic}[${partition}] from offset ${earliest} to rebuild its open windows.`);
        this.consumer.seek({ topic, partition, offset: String(earliest) });
        return;
      }
    }

    const { handle, firstNew } = state;
    await handle(
      messages.map(({ key, value, offset }) => ({
        key: key?.toString().trim() || undefined,
        value: value?.toString() ?? '',
        place: `${topic}[${partition}]@${offset}`,
        isRepeat: BigInt(offset) < firstNew,
      })),
      () => payload.heartbeat(),
    );
    const next = BigInt(last.offset) + 1n;
    if (next > firstNew) await this.consumer.commitOffsets([{ topic, partition, offset: String(next) }]);
    payload.resolveOffset(last.offset);
    await payload.heartbeat();
  }
}
