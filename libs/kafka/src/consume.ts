/**
 * One membership of a consumer group. Each assigned partition gets a worker, made anew after every rebalance, since
 * another process may have held the partition in between. Workers are called one at a time. Any failure ends the
 * membership, and the caller starts another from what was committed: nothing half-done is ever carried on.
 */
import type { Consumer, EachBatchPayload, KafkaMessage } from 'kafkajs';
import type { KafkaConnection, KafkaSettings, TopicName } from './connection';
import { TopicWriter } from './topic-writer';

const TICK_MILLISECONDS = 250;
const REJOINS = new Set(['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID']);

export interface Message {
  key: string | undefined;
  value: string;
  offset: string;
  headers: KafkaMessage['headers'];
  /** Topic, partition and offset, for people. */
  place(): string;
}

export interface Assignment {
  topic: TopicName;
  partition: number;
  /** The offset of the next message to read, and what was committed with it. */
  committed: { offset: bigint; metadata: string | null } | undefined;
  writer: TopicWriter;
  /** Aborts when the partition is taken away, or the process is told to stop. */
  signal: AbortSignal;
  commit(offset: bigint, metadata?: string): Promise<void>;
  /** Reads the partition again from its earliest message. */
  rewind(): Promise<void>;
}

export interface PartitionWorker {
  /** `lag` is the number of messages behind these. */
  handle(messages: Message[], lag: number): Promise<void>;
  /** Called a few times a second, while the partition is surely still ours. */
  tick?(): Promise<void>;
  /** The last chance to commit, on a clean stop. */
  close?(): Promise<void>;
}

/** What a user may set of a stage that consumes. */
export interface ConsumerSettings extends KafkaSettings {
  /** After the prefix; the stage's name by default. A new name reads the topic again from its beginning. */
  group?: string | undefined;
  /** In seconds: how long a killed process keeps its partitions from the others. */
  sessionTimeout: number;
}

export interface ConsumeOptions extends Pick<ConsumerSettings, 'sessionTimeout'> {
  topics: TopicName[];
  /** The other topics that its workers write to. */
  writes: TopicName[];
  group: string;
  signal: AbortSignal;
  createWorker(assignment: Assignment): Promise<PartitionWorker>;
  /** Called once the workers are made, and with nothing when a rebalance begins. */
  onAssigned(partitions: string[] | undefined): void;
}

export function toMessage(topic: string, partition: number, { key, value, offset, headers }: KafkaMessage): Message {
  return {
    key: key?.toString().trim().normalize() || undefined,
    value: value?.toString() ?? '',
    offset,
    headers,
    place: () => `${topic}[${partition}]@${offset}`,
  };
}

/** Runs until the signal aborts, and rejects on any failure. A new group starts at the topics' beginning. */
export async function consume(connection: KafkaConnection, options: ConsumeOptions): Promise<void> {
  const writer = await TopicWriter.open(connection, [...options.topics, ...options.writes]);
  try {
    await new Membership(connection, writer, options).run();
  } finally {
    await writer.close();
  }
}

interface Generation {
  workers: Map<string, PartitionWorker>;
  revoked: AbortController;
}

class Membership {
  private readonly consumer: Consumer;
  private readonly groupId: string;
  private readonly heartbeatInterval: number;
  private generation: Generation | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private heardAt = 0;
  private hasEnded = false;
  private failure: unknown;
  private end: () => void = () => undefined;

  constructor(
    private readonly connection: KafkaConnection,
    private readonly writer: TopicWriter,
    private readonly options: ConsumeOptions,
  ) {
    this.groupId = connection.nameOf(options.group);
    this.heartbeatInterval = Math.min(1000, (1000 * options.sessionTimeout) / 6);
    this.consumer = connection.client.consumer({
      groupId: this.groupId,
      sessionTimeout: Math.round(1000 * options.sessionTimeout),
      heartbeatInterval: this.heartbeatInterval,
      maxWaitTimeInMs: 250,
      retry: { retries: 3, restartOnFailure: () => Promise.resolve(false) },
    });
  }

  async run(): Promise<void> {
    const { consumer, options } = this;
    const ended = new Promise<void>((resolve) => (this.end = resolve));
    options.signal.addEventListener('abort', this.end);
    // run() does not reject when the consumer dies; this event is the only sign.
    consumer.on(consumer.events.CRASH, ({ payload }) => this.fail(payload.error));
    consumer.on(consumer.events.HEARTBEAT, () => (this.heardAt = performance.now()));
    consumer.on(consumer.events.REBALANCING, () => this.revoke());
    consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => this.assign(payload.memberAssignment));
    let ticking: Promise<unknown> | undefined;
    const ticker = setInterval(
      () => void (ticking ??= this.tick().then(() => (ticking = undefined))),
      TICK_MILLISECONDS,
    );

    try {
      await consumer.connect();
      await consumer.subscribe({
        topics: options.topics.map((name) => this.connection.nameOf(name)),
        fromBeginning: true,
      });
      await consumer.run({
        autoCommit: false,
        eachBatchAutoResolve: false,
        eachBatch: (payload) => this.read(payload),
      });
      if (!options.signal.aborted) await ended;
      // Commits are silently dropped once disconnecting has begun, so the workers close first.
      await this.inTurn(async ({ workers }) => {
        this.hasEnded = true;
        for (const worker of workers.values()) await worker.close?.();
      });
    } finally {
      this.hasEnded = true;
      clearInterval(ticker);
      options.signal.removeEventListener('abort', this.end);
      this.revoke();
      await this.queue;
      await consumer.disconnect().catch(() => undefined);
    }
    if (this.failure !== undefined) throw this.failure as Error;
  }

  private fail(error: unknown): void {
    this.failure ??= error;
    this.revoke();
    this.hasEnded = true;
    this.end();
  }

  private revoke(): void {
    if (this.generation) this.options.onAssigned(undefined);
    this.generation?.revoked.abort();
    this.generation = undefined;
  }

  /** Runs a task after those before it, unless its partitions have gone by then. Says whether it ran to its end. */
  private inTurn(task: (generation: Generation) => Promise<void>): Promise<boolean> {
    const { generation } = this;
    const turn = this.queue.then(async () => {
      if (!generation || generation.revoked.signal.aborted || this.hasEnded) return false;
      try {
        await task(generation);
        return true;
      } catch (error) {
        const isInterruption = error instanceof Error && error.name === 'AbortError';
        if (generation === this.generation && !isInterruption) this.fail(error);
        generation.revoked.abort();
        return false;
      }
    });
    this.queue = turn;
    return turn;
  }

  private assign(assigned: Record<string, number[] | undefined>): void {
    this.revoke();
    this.generation = { workers: new Map(), revoked: new AbortController() };
    void this.inTurn(async ({ workers, revoked }) => {
      for (const name of this.options.topics) {
        const topic = this.connection.nameOf(name);
        const [stored] = await this.connection.withAdmin((admin) =>
          admin.fetchOffsets({ groupId: this.groupId, topics: [topic] }),
        );
        const create = async (partition: number): Promise<void> => {
          const { offset = '-1', metadata = null } =
            stored?.partitions.find((each) => each.partition === partition) ?? {};
          const committed = offset === '-1' ? undefined : { offset: BigInt(offset), metadata };
          const signal = AbortSignal.any([revoked.signal, this.options.signal]);
          const actions = this.actionsOn(topic, partition, revoked.signal);
          workers.set(
            `${topic}[${partition}]`,
            await this.options.createWorker({
              topic: name,
              partition,
              committed,
              writer: this.writer,
              signal,
              ...actions,
            }),
          );
        };
        await Promise.all((assigned[topic] ?? []).map(create));
      }
      revoked.signal.throwIfAborted();
      this.options.onAssigned([...workers.keys()].sort());
    });
  }

  private actionsOn(topic: string, partition: number, revoked: AbortSignal): Pick<Assignment, 'commit' | 'rewind'> {
    return {
      commit: async (offset, metadata) => {
        revoked.throwIfAborted();
        await this.consumer.commitOffsets([{ topic, partition, offset: String(offset), metadata: metadata ?? null }]);
        // A consumer that has crashed meanwhile commits nothing, and does not say so.
        revoked.throwIfAborted();
      },
      rewind: async () => {
        const offsets = await this.connection.withAdmin((admin) => admin.fetchTopicOffsets(topic));
        revoked.throwIfAborted();
        this.consumer.seek({
          topic,
          partition,
          offset: offsets.find((each) => each.partition === partition)?.low ?? '0',
        });
      },
    };
  }

  private async read(payload: EachBatchPayload): Promise<void> {
    const { batch } = payload;
    const { topic, partition } = batch;
    // kafkajs sends no heartbeat of its own during a batch, and ours may wait for a checkpoint or for InfluxDB.
    let lostHeartbeat: Error | undefined;
    let beating: Promise<void> | undefined;
    const beat = (): void => {
      beating = payload.heartbeat().catch((error: unknown) => {
        lostHeartbeat = error as Error;
        this.revoke();
        // After any other failure kafkajs would carry on without joining again, and we would have no workers.
        if (!REJOINS.has(String((error as { type?: unknown }).type))) this.fail(error);
      });
    };
    const heart = setInterval(beat, this.heartbeatInterval);
    await this.inTurn(async ({ workers }) => {
      if (payload.isStale()) return;
      const messages = batch.messages.map((message) => toMessage(topic, partition, message));
      await workers.get(`${topic}[${partition}]`)?.handle(messages, Number(batch.offsetLag()));
      payload.resolveOffset(batch.lastOffset());
    });
    clearInterval(heart);
    await beating;
    // This is how kafkajs learns that it has to join the group again.
    if (lostHeartbeat) throw lostHeartbeat;
  }

  private tick(): Promise<boolean> {
    return this.inTurn(async ({ workers }) => {
      // After a long pause the group may have gone on without us, and stale state must not be published.
      if (performance.now() - this.heardAt > 500 * this.options.sessionTimeout) return;
      for (const worker of workers.values()) await worker.tick?.();
    });
  }
}
