/**
 * One partition of the events topic. Its state is a function of the messages read, so after a crash the last
 * checkpoint and the messages since give the same summaries again, and sending those twice does no harm.
 */
import {
  decodeEvents,
  type Checkpoint,
  type Claim,
  type KeyedValue,
  type Message,
  type PartitionWorker,
} from '@kneepoint/kafka';
import { overrideSampling } from '@kneepoint/spans';
import type { WindowSummary } from '@kneepoint/windows';
import { reject, type Shared } from './shared';
import { WindowWorker } from './window-worker';

const MOST_SYSTEMS_WATCHED = 100_000;
const IN_SEVERAL = -1;

export class IngestWorker extends WindowWorker implements PartitionWorker {
  /** The offset after the last message handled. */
  private position = 0n;
  /** Messages before this offset are read only to rebuild lost state; their windows have been sent. */
  private rebuildUntil = 0n;
  private hasCaughtUp = false;

  constructor(assignment: Claim, shared: Shared) {
    super(assignment, shared, 'ingest');
  }

  async restore(): Promise<this> {
    const { committed, partition } = this.assignment;
    if (!committed) return this;
    const records = await this.loadCheckpoint();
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
    const { sampling } = this.shared.options;
    const [closed, deadLetters]: [WindowSummary[], KeyedValue[]] = [[], []];
    const now = Date.now();
    const checkPartition = (system: string): void => this.checkPartition(system);

    for (const message of messages) {
      const isRepeat = this.position < this.rebuildUntil && BigInt(message.offset) < this.rebuildUntil;
      let malformed = 0;
      const events = decodeEvents(message, (line, text, problem) => {
        malformed++;
        const source = `${message.place()} line ${line}`;
        if (!isRepeat)
          deadLetters.push(reject(this.shared, this.meter, { key: message.key, source, record: text, problem }));
      });
      const summaries = this.windows.add(overrideSampling(events, sampling), now, checkPartition);
      for (; malformed > 0; malformed--) this.windows.countMalformed(message.key);
      if (isRepeat) continue;
      closed.push(...summaries);
      this.count(events.length);
    }

    await this.send(closed, deadLetters);
    this.position = BigInt(messages.at(-1)?.offset ?? this.position - 1n) + 1n;
    this.noteLag(lag);
    this.isUnsaved = true;
  }

  /** Until what was committed has been read again, a checkpoint would be a step back. */
  protected prepareToSave(): Promise<boolean> {
    return Promise.resolve(this.position >= this.rebuildUntil);
  }

  protected isBehind(): boolean {
    return this.meter.lag > 0;
  }

  protected isUpToDate(): boolean {
    return !this.isBehind();
  }

  protected commit(pointer: Checkpoint): Promise<void> {
    return this.assignment.commit(this.position, JSON.stringify(pointer));
  }

  private noteLag(lag: number): void {
    if (lag === 0 && !this.hasCaughtUp)
      this.shared.options.log.info('Caught up', { partition: this.assignment.partition });
    this.hasCaughtUp ||= lag === 0;
    this.meter.lag = lag;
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
