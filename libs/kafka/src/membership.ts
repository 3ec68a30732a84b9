/**
 * One membership of a consumer group. The assigned partitions get a worker, made anew after every rebalance, since
 * another process may have held them in between. Its methods are called one at a time, but for the two around a tick. Any
 * failure ends the membership, and the caller starts another from what was committed: nothing half-done is carried on.
 */
import type { Batch, Consumer, EachBatchPayload, PartitionAssigner } from 'kafkajs';
import type { KafkaConnection } from './connection';
import { fetchBounds, fetchCommitted } from './offsets';
import { ReadAhead } from './read-ahead';
import type { TopicWriter } from './topic-writer';
import { Message, memoryOf, nameOfPlace, type Claim, type Commit, type MemberWorker, type Place } from './workers';

const TICK_MILLISECONDS = 250;

/** A partition that is added must be found before the spans in it have missed their wait. */
const METADATA_MILLISECONDS = 10_000;

/** A larger fetch outlives collections of young garbage, and V8 collects the whole heap for every 64 MB of those. */
const BYTES_A_FETCH = 2 * 2 ** 20;

const REJOINS = new Set(['REBALANCE_IN_PROGRESS', 'ILLEGAL_GENERATION', 'UNKNOWN_MEMBER_ID']);

export interface MembershipOptions {
  /** By their full names. */
  topics: string[];
  /** What is given to one call of `commit` takes effect together. */
  createWorker(claims: Claim[], commit: (commits: Commit[]) => Promise<void>): Promise<MemberWorker>;
  assigner?: PartitionAssigner;
  /** Fetch the next messages while the last are handled. A partition that is paused may then give one batch more. */
  readsAhead?: boolean;
  group: string;
  /** In seconds. */
  sessionTimeout: number;
  signal: AbortSignal;
  /** Called once the worker is made, and with nothing when a rebalance begins. */
  onAssigned(partitions: string[] | undefined): void;
}

interface Generation {
  worker?: MemberWorker;
  revoked: AbortController;
}

type GenerationTask = (generation: Generation) => Promise<void> | undefined;

export class Membership {
  private readonly consumer: Consumer;
  private readonly groupId: string;
  private readonly heartbeatInterval: number;
  private readonly ahead: ReadAhead;
  private generation: Generation | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** The part of a tick that is running beside the queue. */
  private aside: Promise<unknown> = Promise.resolve();
  private fetches = 0;
  /** Each partition's latest, with how many fetches had begun by then. */
  private readonly seeks = new Map<string, { fetches: number }>();
  private heardAt = 0;
  private hasEnded = false;
  private failure: unknown;
  private end: () => void = () => undefined;

  constructor(
    private readonly connection: KafkaConnection,
    private readonly writer: TopicWriter,
    private readonly options: MembershipOptions,
  ) {
    this.groupId = connection.nameOf(options.group);
    this.heartbeatInterval = Math.min(1000, (1000 * options.sessionTimeout) / 6);
    this.ahead = new ReadAhead(options.readsAhead ? BYTES_A_FETCH : 0);
    this.consumer = connection.client.consumer({
      groupId: this.groupId,
      sessionTimeout: Math.round(1000 * options.sessionTimeout),
      heartbeatInterval: this.heartbeatInterval,
      maxWaitTimeInMs: 250,
      maxBytes: BYTES_A_FETCH,
      metadataMaxAge: METADATA_MILLISECONDS,
      ...(options.assigner && { partitionAssigners: [options.assigner] }),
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
    // A batch of nothing but markers is never handed to eachBatch.
    consumer.on(consumer.events.END_BATCH_PROCESS, ({ payload: { topic, partition, batchSize, lastOffset } }) => {
      if (batchSize === 0) this.reach({ topicName: topic, partition }, BigInt(lastOffset) + 1n);
    });
    consumer.on(consumer.events.FETCH_START, () => this.fetches++);
    let ticking: Promise<unknown> | undefined;
    const ticker = setInterval(
      () => void (ticking ??= this.tick().then(() => (ticking = undefined))),
      TICK_MILLISECONDS,
    );

    try {
      await consumer.connect();
      await consumer.subscribe({ topics: options.topics, fromBeginning: true });
      await consumer.run({
        autoCommit: false,
        eachBatchAutoResolve: false,
        eachBatch: (payload) => this.read(payload),
      });
      if (!options.signal.aborted) await ended;
      // Commits are silently dropped once disconnecting has begun, so the worker closes first.
      await this.inTurn(async ({ worker, revoked }) => {
        this.hasEnded = true;
        await this.aside;
        revoked.signal.throwIfAborted();
        await worker?.close();
      });
    } finally {
      this.hasEnded = true;
      clearInterval(ticker);
      options.signal.removeEventListener('abort', this.end);
      this.revoke();
      await this.queue;
      await this.aside;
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
  private inTurn(task: GenerationTask, generation = this.generation): Promise<boolean> {
    const turn = this.queue.then(() => this.attempt(task, generation));
    this.queue = turn;
    return turn;
  }

  /** The same, but at once. */
  private outOfTurn(task: GenerationTask, generation: Generation): Promise<boolean> {
    const outcome = this.attempt(task, generation);
    this.aside = outcome;
    return outcome;
  }

  private async attempt(task: GenerationTask, generation: Generation | undefined): Promise<boolean> {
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
  }

  private assign(assigned: Record<string, number[] | undefined>): void {
    this.revoke();
    this.generation = { revoked: new AbortController() };
    void this.inTurn(async (generation) => {
      const revoked = generation.revoked.signal;
      const { topics } = this.options;
      // The last worker's commit may still be on its way.
      await this.aside;
      const stored = await this.connection.withAdmin((admin) => fetchCommitted(admin, this.groupId, topics));
      const claims = topics.flatMap((topicName) =>
        (assigned[topicName] ?? []).map((partition) => {
          const place = { topicName, partition };
          return this.claim(place, stored.get(topicName)?.get(partition), revoked);
        }),
      );
      generation.worker = await this.options.createWorker(claims, (commits) => this.commit(commits, revoked));
      revoked.throwIfAborted();
      this.options.onAssigned(claims.map(nameOfPlace).sort());
    });
  }

  private claim(place: Place, committed: Claim['committed'], revoked: AbortSignal): Claim {
    const { topicName: topic, partition } = place;
    const seek = (offset: bigint): void => {
      revoked.throwIfAborted();
      this.consumer.seek({ topic, partition, offset: String(offset) });
      this.seeks.set(nameOfPlace(place), { fetches: this.fetches });
    };
    return {
      ...place,
      committed,
      writer: this.writer,
      signal: AbortSignal.any([revoked, this.options.signal]),
      setPaused: (isPaused) => this.consumer[isPaused ? 'pause' : 'resume']([{ topic, partitions: [partition] }]),
      commit: (offset, metadata) => this.commit([{ ...place, offset, metadata }], revoked),
      seek,
      rewind: async () => {
        const bounds = await this.connection.withAdmin((admin) => fetchBounds(admin, topic));
        seek(bounds[partition]?.low ?? 0n);
      },
    };
  }

  private async commit(commits: Commit[], revoked: AbortSignal): Promise<void> {
    revoked.throwIfAborted();
    await this.consumer.commitOffsets(
      commits.map(({ topicName: topic, partition, offset, metadata = null }) => ({
        topic,
        partition,
        offset: String(offset),
        metadata,
      })),
    );
    // A consumer that has crashed meanwhile commits nothing, and does not say so.
    revoked.throwIfAborted();
  }

  private reach(place: Place, offset: bigint): void {
    const { fetches } = this;
    void this.inTurn(({ worker }) => {
      // What was fetched before a seek says nothing of where reading now stands.
      if (fetches > (this.seeks.get(nameOfPlace(place))?.fetches ?? 0)) worker?.reach(place, offset);
      return Promise.resolve();
    });
  }

  private async read(payload: EachBatchPayload): Promise<void> {
    if (payload.isStale()) return;
    // kafkajs sends no heartbeat of its own during a batch, and ours may wait for a checkpoint or for InfluxDB.
    let lostHeartbeat: Error | undefined;
    let beating: Promise<void> | undefined;
    const beat = (): void => {
      beating = payload.heartbeat().catch((error: unknown) => {
        lostHeartbeat = error as Error;
        this.revoke();
        // After any other failure kafkajs would carry on without joining again, and we would have no worker.
        if (!REJOINS.has(String((error as { type?: unknown }).type))) this.fail(error);
      });
    };
    const heart = setInterval(beat, this.heartbeatInterval);
    // This only moves the next fetch on. If the batch is never handled, reading begins again from a seek or a commit.
    payload.resolveOffset(payload.batch.lastOffset());
    await this.ahead.add(memoryOf(payload.batch.messages), this.handle(payload.batch));
    clearInterval(heart);
    await beating;
    // This is how kafkajs learns that it has to join the group again.
    if (lostHeartbeat) throw lostHeartbeat;
  }

  private handle(batch: Batch): Promise<boolean> {
    const { topic, partition } = batch;
    const place = { topicName: topic, partition };
    const seekBefore = this.seeks.get(nameOfPlace(place));
    return this.inTurn(async ({ worker }) => {
      if (this.seeks.get(nameOfPlace(place)) !== seekBefore) return;
      const messages = batch.messages.map((message) => new Message(topic, partition, message));
      await worker?.handle(place, messages, Number(batch.offsetLag()));
      worker?.reach(place, BigInt(batch.lastOffset()) + 1n);
    });
  }

  private async tick(): Promise<void> {
    const { generation } = this;
    const worker = generation?.worker;
    if (!worker) return;
    await this.outOfTurn(() => worker.beforeTick?.(), generation);
    await this.inTurn(async () => {
      // After a long pause the group may have gone on without us, and stale state must not be published.
      if (performance.now() - this.heardAt > 500 * this.options.sessionTimeout) return;
      await worker.tick();
    }, generation);
    await this.outOfTurn(() => worker.afterTick?.(), generation);
  }
}
