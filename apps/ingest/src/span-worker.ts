/**
 * Every partition of a span topic, since a trace may be spread over them all. Open traces, open windows and the
 * position in each partition are one checkpoint, so after a crash no span is lost or counted twice.
 */
import { readOtlpMessage } from '@kneepoint/formats';
import type { KeyedValue, Message, TopicWorker, WholeTopic } from '@kneepoint/kafka';
import {
  MILLISECOND,
  SECOND,
  SpanTally,
  TopicClock,
  TraceAssembler,
  findingsOfTally,
  type AssemblerOptions,
  type SavedAssembly,
  type SavedClock,
  type Span,
} from '@kneepoint/spans';
import { DEFAULT_SYSTEM, type TraceEvent } from '@kneepoint/trace';
import { READING_PROBLEMS, warningOf } from '@kneepoint/wording';
import { WindowWorker, type Shared } from './window-worker';

/** A change to what is saved, or to what a span holds, needs a new number. */
const CHECKPOINT_VERSION = 1;

const REPORT_EVERY_MILLISECONDS = 60_000;

/** In a backlog, traces are kept open while there is room: waiting longer can only make them more complete. */
const FULLNESS_TO_RELEASE = 0.5;

interface Heading {
  layout: string;
  clock: SavedClock;
  /** How many of the records that follow are the assembler's. The rest are the windows'. */
  assembly: number;
}

export class SpanWorker extends WindowWorker implements TopicWorker {
  private readonly assembler: TraceAssembler;
  private readonly clock: TopicClock;
  /** Saved spans fit only the options that they were read under. */
  private readonly layout: string;
  /** The end of the latest window sent. It is committed beside the checkpoint, in case that is lost. */
  private sentUntil = -Infinity;
  private rebuild: { sentUntil: number } | undefined;
  private reportedAt = -Infinity;

  constructor(
    private readonly topic: WholeTopic,
    private readonly options: AssemblerOptions,
    shared: Shared,
  ) {
    // Named apart, so that its health is not mixed with that of the events topic's first partition.
    super(topic.claims[0], shared, 'ingest-spans');
    this.assembler = new TraceAssembler(options);
    this.clock = new TopicClock(topic.claims.map(({ partition }) => partition));
    const { system, jobAttribute, sampling, orphanRoots } = options;
    this.layout = JSON.stringify([CHECKPOINT_VERSION, system, jobAttribute, sampling, orphanRoots]);
  }

  async restore(): Promise<this> {
    const { claims } = this.topic;
    if (claims.every(({ committed }) => !committed)) return this;
    this.sentUntil = Number(/"sentUntil":([^,}]+)/.exec(claims[0].committed?.metadata ?? '')?.[1]) || -Infinity;
    const [heading, ...records] = ((await this.loadCheckpoint()) ?? []) as [Heading?, ...unknown[]];
    if (heading?.layout === this.layout && this.windows.restore(records.slice(heading.assembly), Date.now())) {
      this.assembler.restore(records.slice(0, heading.assembly) as SavedAssembly[]);
      this.clock.restore(heading.clock);
      return this;
    }
    this.shared.options.log.warn('No usable checkpoint; rebuilding open traces and windows from the earliest span');
    this.rebuild = { sentUntil: this.sentUntil };
    for (const claim of claims) await claim.rewind();
    return this;
  }

  async handle(partition: number, messages: Message[]): Promise<void> {
    const deadLetters: KeyedValue[] = [];
    for (const message of messages) {
      // A crash between the partitions' commits leaves some of them behind the checkpoint.
      if (BigInt(message.offset) < this.clock.positionOf(partition)) continue;
      const spans = this.decode(message, deadLetters);
      const sentAt = message.timestamp > 0 ? message.timestamp * MILLISECOND : Infinity;
      const timed = spans.filter(({ isUnfinished }) => !isUnfinished);
      const time = this.clock.hear(partition, timed, sentAt);
      for (const span of spans)
        if (!this.assembler.add(span, Math.max(time, Math.min(span.end, sentAt)))) this.meter.late++;
      if (spans.length > 0) this.windows.hear(this.options.system ?? DEFAULT_SYSTEM, Date.now());
      if (this.assembler.fullness > 1) await this.release();
      this.isUnsaved = true;
    }
    await this.send([], deadLetters);
    this.holdBackLeaders();
  }

  reach(partition: number, offset: bigint): void {
    this.clock.advance(partition, offset);
  }

  override async tick(): Promise<void> {
    if (this.clock.hasReachedMarks || this.assembler.fullness > FULLNESS_TO_RELEASE) await this.release();
    const bounds = await this.topic.bounds();
    let lag = 0;
    for (const { partition, low, high } of bounds) {
      const position = this.clock.positionOf(partition);
      if (position > 0n && low > position)
        this.shared.options.log.error('Kafka deleted spans before they were read', {
          partition,
          messages: Number(low - position),
        });
      // Reading on would pass over new spans as if they were repeats.
      if (high < position) throw new Error(READING_PROBLEMS.spansLostFromPartition(partition));
      this.clock.advance(partition, low);
      lag += Math.max(0, Number(high - this.clock.positionOf(partition)));
    }
    this.clock.mark(bounds);
    this.holdBackLeaders();
    this.noteLag(lag);
    if (performance.now() - this.reportedAt >= REPORT_EVERY_MILLISECONDS) this.reportTally();
    await super.tick();
  }

  override async close(): Promise<void> {
    this.reportTally();
    await super.close();
  }

  protected isRebuilding(): boolean {
    const { claims } = this.topic;
    return claims.some(({ partition, committed }) => this.clock.positionOf(partition) < (committed?.offset ?? 0n));
  }

  /** The first partition's commit is the one that counts. The others only save reading, and show the group's lag. */
  protected async commit(pointer: object): Promise<void> {
    const [first, ...others] = this.topic.claims;
    await first.commit(
      this.clock.positionOf(first.partition),
      JSON.stringify({ ...pointer, sentUntil: this.sentUntil }),
    );
    await Promise.all(others.map((claim) => claim.commit(this.clock.positionOf(claim.partition))));
  }

  protected override *records(): Generator {
    const assembly = [...this.assembler.save()];
    yield { layout: this.layout, clock: this.clock.save(), assembly: assembly.length } satisfies Heading;
    yield* assembly;
    yield* super.records();
  }

  protected override unsettledEvents(): TraceEvent[] {
    this.reportTally();
    const tally = new SpanTally();
    const events = this.assembler.preview(tally);
    this.log(tally, { provisional: true });
    return events;
  }

  private decode(message: Message, deadLetters: KeyedValue[]): Span[] {
    const parsed = message.unreadable ?? readOtlpMessage(message.bytes, this.options);
    const records = 'problem' in parsed ? [parsed] : parsed;
    const problems = records.filter((record) => 'problem' in record);
    problems.forEach(() => this.windows.countMalformed(undefined));
    if (problems[0])
      deadLetters.push(this.reject(message, message.place(), message.bytes, problems[0].problem, problems.length));
    return records.filter((record): record is Span => !('problem' in record));
  }

  private async release(): Promise<void> {
    const events = this.assembler.release(this.clock.time);
    if (events.length === 0) return;
    this.count(events.length);
    const closed = this.windows
      .add(events, Date.now())
      .filter(({ end }) => end > (this.rebuild?.sentUntil ?? -Infinity));
    await this.send(closed, []);
    this.sentUntil = closed.at(-1)?.end ?? this.sentUntil;
    this.isUnsaved = true;
  }

  private holdBackLeaders(): void {
    const leaders = this.clock.ahead(this.options.traceWait * SECOND);
    for (const claim of this.topic.claims) claim.setPaused(leaders.includes(claim.partition));
  }

  private reportTally(): void {
    const tally = this.assembler.takeTally();
    if (tally.isEmpty) return;
    // The last checkpoint may hold these counts, which a restart would report again.
    this.isUnsaved = true;
    this.reportedAt = performance.now();
    this.log(tally, {});
  }

  private log(tally: SpanTally, fields: object): void {
    const { log } = this.shared.options;
    const { spans, traces, interactions } = tally;
    log.info('Assembled traces', { spans, traces, interactions, ...fields });
    for (const found of findingsOfTally(tally, this.options)) log.warn(warningOf(found), { ...fields });
  }
}
