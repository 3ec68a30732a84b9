/**
 * One partition of the events topic. Its state is a function of the messages read, so after a crash the last
 * checkpoint and the messages since give the same summaries again, and sending those twice does no harm.
 */
import {
  CheckpointStore,
  decodeEvents,
  encodeDeadLetter,
  encodeHealth,
  encodeSummary,
  type Assignment,
  type Checkpoint,
  type KafkaConnection,
  type KeyedValue,
  type Message,
  type PartitionWorker,
} from '@kneepoint/kafka';
import { StageMeter } from '@kneepoint/runtime';
import { describeSkipped, type WindowSummary } from '@kneepoint/windows';
import type { IngestOptions } from './ingest';
import { OpenWindows } from './open-windows';

/** After this many, malformed records are logged only when their count reaches a power of two. */
const MALFORMED_LOGGED_IN_FULL = 20;

/** Checkpoints are spaced out so that they take at most this share of the time, however large the windows. */
const CHECKPOINT_SHARE = 0.1;

const MOST_SYSTEMS_WATCHED = 100_000;
const IN_SEVERAL = -1;

export interface Shared {
  options: IngestOptions;
  connection: KafkaConnection;
  totals: { events: number; malformed: number; windows: number };
  /** Where each system has been seen. */
  partitionOf: Map<string, number>;
}

export class IngestWorker implements PartitionWorker {
  private readonly windows: OpenWindows;
  private readonly meter: StageMeter;
  private readonly store: CheckpointStore;
  private checkpoint: Checkpoint | undefined;
  private savedAt = performance.now();
  private savingTook = 0;
  private isUnsaved = false;
  private hasCaughtUp = false;
  /** The offset after the last message handled. */
  private position = 0n;
  /** Messages before this offset are read only to rebuild lost state; their windows have been sent. */
  private rebuildUntil = 0n;

  constructor(
    private readonly assignment: Assignment,
    private readonly shared: Shared,
  ) {
    this.windows = new OpenWindows(shared.options.windows);
    this.store = new CheckpointStore(shared.connection, assignment.writer);
    this.meter = new StageMeter('ingest', assignment.partition);
  }

  async restore(): Promise<this> {
    const { committed, partition } = this.assignment;
    if (!committed) return this;
    this.checkpoint = CheckpointStore.parse(committed.metadata);
    const records = this.checkpoint && (await this.store.read(this.checkpoint));
    if (records && this.windows.restore(records, Date.now())) {
      this.position = committed.offset;
      return this;
    }
    this.shared.options.log.warn('No usable checkpoint; rebuilding open windows from the earliest event', {
      partition,
    });
    this.rebuildUntil = committed.offset;
    await this.assignment.rewind();
    return this;
  }

  async handle(messages: Message[], lag: number): Promise<void> {
    const { writer } = this.assignment;
    const { totals } = this.shared;
    const [closed, deadLetters]: [WindowSummary[], KeyedValue[]] = [[], []];
    const now = Date.now();
    const checkPartition = (system: string): void => this.checkPartition(system);

    for (const message of messages) {
      const isRepeat = this.position < this.rebuildUntil && BigInt(message.offset) < this.rebuildUntil;
      let malformed = 0;
      const events = decodeEvents(message, (line, text, problem) => {
        malformed++;
        if (!isRepeat) deadLetters.push(this.reject(message, line, text, problem));
      });
      const summaries = this.windows.add(events, now, checkPartition);
      for (; malformed > 0; malformed--) this.windows.countMalformed(message.key);
      if (isRepeat) continue;
      closed.push(...summaries);
      totals.events += events.length;
      this.meter.handled += events.length;
    }

    await writer.write('dead-letter', deadLetters);
    await writer.write(
      'windows',
      closed.map((summary) => encodeSummary(summary, { replaces: this.windows.replaces(summary) })),
    );
    for (const summary of closed) this.report(summary);
    this.position = BigInt(messages.at(-1)?.offset ?? this.position - 1n) + 1n;
    if (lag === 0 && !this.hasCaughtUp)
      this.shared.options.log.info('Caught up', { partition: this.assignment.partition });
    this.hasCaughtUp ||= lag === 0;
    this.meter.lag = lag;
    this.isUnsaved = true;
  }

  async tick(): Promise<void> {
    const { flushAfter, checkpointEvery } = this.shared.options;
    // A system is not silent while its events may be among those unread.
    const silentSince = this.meter.lag === 0 ? Date.now() - 1000 * flushAfter : -Infinity;
    const sinceSaved = performance.now() - this.savedAt;
    const isWanted =
      (this.isUnsaved && sinceSaved >= 1000 * checkpointEvery) || this.windows.hasSilentSystems(silentSince);
    if (isWanted && sinceSaved * CHECKPOINT_SHARE >= this.savingTook) await this.save(silentSince);
    await this.sendHealth(false);
  }

  async close(): Promise<void> {
    if (this.isUnsaved) await this.save(-Infinity);
    await this.sendHealth(true);
  }

  /** Provisional summaries go out only after a checkpoint that knows of them, so that a crash cannot orphan one. */
  private async save(silentSince: number): Promise<void> {
    if (this.position < this.rebuildUntil) return;
    const { writer } = this.assignment;
    this.savedAt = performance.now();
    const flush = this.windows.flush(silentSince);
    const checkpoint = await this.store.write(this.windows.save());
    await this.assignment.commit(this.position, JSON.stringify(checkpoint));
    await writer.write(
      'windows',
      flush.summaries.map(({ summary, replaces }) => encodeSummary(summary, { provisional: true, replaces })),
    );
    flush.confirm();
    if (this.checkpoint) await this.store.delete(this.checkpoint);
    this.checkpoint = checkpoint;
    this.isUnsaved = flush.summaries.length > 0;
    this.savingTook = performance.now() - this.savedAt;
  }

  private async sendHealth(isLast: boolean): Promise<void> {
    const health = this.meter.take({ isLast });
    if (health) await this.assignment.writer.write('health', [encodeHealth(health)]);
  }

  private reject(message: Message, line: number, text: string, reason: string): KeyedValue {
    const source = `${message.place()} line ${line}`;
    const count = ++this.shared.totals.malformed;
    this.meter.rejected++;
    if (count <= MALFORMED_LOGGED_IN_FULL || Number.isInteger(Math.log2(count))) {
      this.shared.options.log.warn('Sent a record to the dead-letter topic', { source, reason, count });
    }
    return encodeDeadLetter(message.key, text, source, reason);
  }

  private report({ system, end, skipped }: WindowSummary): void {
    this.shared.totals.windows++;
    this.meter.late += skipped.late;
    for (const sentence of describeSkipped({ ...skipped, malformed: 0 }))
      this.shared.options.log.warn(sentence, { system, windowEnd: end });
  }

  private checkPartition(system: string): void {
    const { partitionOf, options } = this.shared;
    const [known, { partition }] = [partitionOf.get(system), this.assignment];
    if (known === partition || known === IN_SEVERAL) return;
    if (partitionOf.size >= MOST_SYSTEMS_WATCHED) partitionOf.clear();
    partitionOf.set(system, known === undefined ? partition : IN_SEVERAL);
    if (known === undefined) return;
    options.log.error('A system is in two partitions, so its figures are wrong; key messages by system', {
      system,
      partitions: [known, partition],
    });
  }
}
