/**
 * One partition of the span topic, with the traces that belong to it. Those traces, the position in the partition and
 * the position among the spans passed to it are one checkpoint, so after a crash no span is lost or counted twice.
 */
import {
  CheckpointStore,
  encodeHealth,
  type Bounds,
  type Checkpoint,
  type Claim,
  type Commit,
  type KeyedValue,
  type Message,
} from '@kneepoint/kafka';
import { MILLISECOND, type SavedTraces } from '@kneepoint/spans';
import { StageMeter } from '@kneepoint/stage-support';
import { NO_CHECKPOINT } from './agreeing';
import { partitionOf } from './hashing';
import { PartitionTraces, type SavedInbox } from './partition-traces';
import { entryOf, type Entry, type GroupProgress, type Progress } from './progress';
import { resumeAt, setAsideUnreadable } from './resume';
import { LEAST_SPANS_READ_AHEAD, silenceToPreview, type AgreedContext } from './member-context';
import { SpanReader } from './span-reader';

/** In a backlog, traces are kept open for this share of the room: waiting longer can only make them more complete. */
const SHARE_KEPT_IN_A_BACKLOG = 0.2;

interface Heading {
  tag: string;
  position: string;
  time: number;
  inbox: SavedInbox;
}

export interface Claims {
  spans: Claim;
  /** A partition that was added after the group began has no traces of its own. */
  passed: Claim | undefined;
  /** Its share of the process's room for spans. */
  share: number;
}

export class SpanPartition {
  progress: Progress | undefined;
  isUnsaved = false;
  private readonly meter: StageMeter;
  private readonly traces: PartitionTraces;
  private readonly store: CheckpointStore;
  private reader!: SpanReader;
  private checkpoint: Checkpoint | undefined;
  private superseded: Checkpoint | undefined;
  private savedPositions = { spans: 0n, passed: 0n };

  constructor(
    private readonly claims: Claims,
    private readonly context: AgreedContext,
  ) {
    // Named apart, so that its health is not mixed with that of the events topic's partitions.
    this.meter = new StageMeter('ingest-spans', this.partition);
    const spanLimit = Math.ceil(claims.share * context.options.spanLimit);
    this.traces = new PartitionTraces(this.partition, context, this.meter, spanLimit);
    this.store = new CheckpointStore(context.shared.connection, claims.spans.writer);
  }

  get partition(): number {
    return this.claims.spans.partition;
  }

  get spansHeld(): number {
    return this.traces.size;
  }

  get spansPassedOn(): number {
    return this.reader.passedOn;
  }

  async restore(bounds: Bounds | undefined, passedBounds: Bounds | undefined): Promise<this> {
    const { claims, context, traces } = this;
    const { checkpoint, progress } = entryOf(claims.spans.committed);
    this.checkpoint = checkpoint;
    const start = (checkpoint ? await this.load(checkpoint) : await this.inherit()) ?? { position: 0n, time: 0 };
    const reportedUntil = BigInt(progress?.position ?? 0);
    const keep = traces.add.bind(traces);
    this.reader = new SpanReader(claims.spans, context, this.meter, { ...start, reportedUntil }, keep);
    if (progress?.tag === context.tag) {
      // The others have acted on this, so time must not go back for the spans that follow.
      this.reader.clock.setMark(reportedUntil, progress.read);
      this.progress = progress;
    }
    this.reader.clock.advance(resumeAt(claims.spans, start.position, bounds, context));
    if (claims.passed) traces.position = resumeAt(claims.passed, traces.position, passedBounds, context);
    this.savedPositions = { spans: this.reader.clock.position, passed: traces.position };
    return this;
  }

  async handleSpans(messages: Message[]): Promise<void> {
    await this.reader.read(messages);
    this.isUnsaved = true;
  }

  reachSpans(offset: bigint): void {
    this.isUnsaved ||= offset > this.reader.clock.position;
    this.reader.clock.advance(offset);
  }

  async handlePassed(messages: Message[]): Promise<void> {
    const { traces, claims, context, meter } = this;
    const fresh = messages.filter(({ offset }) => BigInt(offset) >= traces.position);
    for (const message of fresh) traces.receive(message);
    await setAsideUnreadable(fresh, claims.spans.writer, context, meter);
    const last = fresh.at(-1);
    if (last) traces.position = BigInt(last.offset) + 1n;
    this.isUnsaved = true;
  }

  /** Assembles what is due. `progress` is then what may be committed, once all that was passed on is stored. */
  work(bounds: Bounds, group: GroupProgress, spansInProcess: number): void {
    const { reader, traces, claims, context } = this;
    const { clock } = reader;
    reader.noteBounds(bounds, group.vouched);
    const kept = SHARE_KEPT_IN_A_BACKLOG * claims.share * context.options.spanLimit;
    const read = reader.isBehind ? clock.timeBefore(kept) : clock.time;
    const assembled = claims.passed ? Math.min(read, traces.readUntil) : read;
    const { settled, count } = traces.assemble(assembled, spansInProcess > context.options.spanLimit);
    this.isUnsaved ||= count > 0;
    traces.previewIfSilentFor(group.hasReadAll ? silenceToPreview(context) : Infinity);

    const before = this.progress;
    const position = BigInt(before?.position ?? 0);
    this.progress = {
      tag: context.tag,
      position: String(clock.position > position ? clock.position : position),
      read: Math.max(read, before?.read ?? 0),
      assembled,
      settled: Math.max(settled, before?.settled ?? 0),
      vouched: Math.max(clock.vouch(Date.now() * MILLISECOND), before?.vouched ?? 0),
      state: reader.isBehind ? 'behind' : traces.isQuiet ? 'quiet' : 'flowing',
    };
  }

  /** Whether it should be sent a stamp, since nothing else may be on its way. */
  awaitsStamp({ read }: GroupProgress): boolean {
    return this.claims.passed !== undefined && this.traces.readUntil < read;
  }

  /** Reading on ahead of the rest of the group would only fill memory. */
  holdBack({ assembled }: GroupProgress): void {
    const { reader, traces, claims, context } = this;
    const room = claims.share * Math.max(context.options.spanLimit, LEAST_SPANS_READ_AHEAD);
    claims.spans.setPaused(reader.clock.spansAfter(assembled) > room);
    claims.passed?.setPaused(traces.readUntil > reader.clock.time && traces.size > room);
  }

  reportMalformed(): void {
    this.reader.reportMalformed();
  }

  reportTally(): boolean {
    const hasReported = this.traces.reportTally();
    // The last checkpoint may hold these counts, which a restart would report again.
    this.isUnsaved ||= hasReported;
    return hasReported;
  }

  takeHealth(isLast: boolean): KeyedValue[] {
    const health = this.meter.take({ isLast });
    return health ? [encodeHealth(health)] : [];
  }

  /** All that it has passed on must be stored by now. The checkpoint takes effect with the next `commits`. */
  async save(): Promise<void> {
    const { traces, context } = this;
    const { position, time } = this.reader.clock;
    const heading: Heading = { tag: context.tag, position: String(position), time, inbox: traces.saveInbox() };
    this.superseded = this.checkpoint;
    this.checkpoint = await this.store.write([heading, ...traces.save()]);
    this.savedPositions = { spans: position, passed: traces.position };
    this.isUnsaved = false;
  }

  commits(): Commit[] {
    const { claims, checkpoint, progress, savedPositions } = this;
    const { spans, passed } = claims;
    const metadata = JSON.stringify({ agreement: this.context.agreement, checkpoint, progress } satisfies Entry);
    const own = { topicName: spans.topicName, partition: spans.partition, offset: savedPositions.spans, metadata };
    if (!passed) return [own];
    return [own, { topicName: passed.topicName, partition: passed.partition, offset: savedPositions.passed }];
  }

  async deleteSuperseded(): Promise<void> {
    if (this.superseded) await this.store.delete(this.superseded);
    this.superseded = undefined;
  }

  private async load(checkpoint: Checkpoint): Promise<{ position: bigint; time: number } | undefined> {
    const [heading, ...records] = ((await this.store.read(checkpoint)) ?? []) as [Heading?, ...SavedTraces[]];
    if (heading?.tag === this.context.tag) {
      this.traces.restore(records, heading.inbox);
      return { position: BigInt(heading.position), time: heading.time };
    }
    this.context.shared.options.log.warn(NO_CHECKPOINT, { partition: this.partition });
    this.isUnsaved = true;
    return undefined;
  }

  private async inherit(): Promise<{ position: bigint; time: number } | undefined> {
    const { agreement, byTrace } = this.context;
    const inherited = await this.context.inheritance();
    if (!inherited) return undefined;
    const homeOf = (record: SavedTraces): number =>
      'id' in record ? partitionOf(record.id, agreement.hashing, byTrace.partitions) : 0;
    this.traces.restore(inherited.traces.filter((record) => homeOf(record) === this.partition));
    this.isUnsaved = true;
    return inherited.clocks.get(this.partition);
  }
}
