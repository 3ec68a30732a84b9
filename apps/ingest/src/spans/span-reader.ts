/** Reads one partition of the span topic, and hands each span to the partition that its trace belongs to. */
import { readOtlpMessage } from '@kneepoint/formats';
import type { Bounds, Claim, KeyedValue, Message } from '@kneepoint/kafka';
import { MILLISECOND, PartitionClock, SECOND, type Span } from '@kneepoint/spans';
import type { StageMeter } from '@kneepoint/stage-support';
import { READING_PROBLEMS } from '@kneepoint/wording';
import { reject } from '../shared';
import { partitionOf } from './hashing';
import { onlySystemOf, partitionOfSystem, type AgreedContext } from './member-context';

export class SpanReader {
  readonly clock: PartitionClock;
  /** Whether it has yet to read what the partition held a moment ago. */
  isBehind = true;
  /** How many spans were found outside their trace's partition. */
  passedOn = 0;
  private lastHigh: bigint | undefined;
  /** The partition had come this far before the next bounds were asked for. Reading goes on while they are awaited. */
  private knownEnd: bigint;
  private malformed = 0;
  /** Messages before this offset have been read before, and their faults counted. */
  private readonly reportedUntil: bigint;

  constructor(
    private readonly claim: Claim,
    private readonly context: AgreedContext,
    private readonly meter: StageMeter,
    start: { position: bigint; time: number; reportedUntil: bigint },
    private readonly keep: (span: Span, heard: number) => void,
  ) {
    this.reportedUntil = start.reportedUntil;
    this.knownEnd = start.position;
    this.clock = new PartitionClock(context.options.traceWait * SECOND, start.position, start.time);
  }

  async read(messages: readonly Message[]): Promise<void> {
    const deadLetters: KeyedValue[] = [];
    const now = Date.now() * MILLISECOND;
    let sentAt = now;
    for (const message of messages) {
      const offset = BigInt(message.offset);
      if (offset < this.clock.position) continue;
      this.clock.advance(offset);
      const { timestamp } = message;
      sentAt = timestamp > 0 ? timestamp * MILLISECOND : Infinity;
      this.route(this.decode(message, offset < this.reportedUntil ? undefined : deadLetters), Number(offset), sentAt);
    }
    this.clock.endBatch(Math.min(sentAt, now));
    await this.claim.writer.write('dead-letter', deadLetters);
  }

  /** `bounds` must have been asked for after the group vouched for `vouched`. */
  noteBounds({ low, high }: Bounds, vouched: number): void {
    const { clock, claim } = this;
    const { partition } = claim;
    if (clock.position > 0n && low > clock.position) {
      const messages = Number(low - clock.position);
      this.context.shared.options.log.error('Kafka deleted spans before they were read', { partition, messages });
    }
    // Reading on would pass over new spans as if they were repeats.
    if (high < this.knownEnd || high < this.reportedUntil)
      throw new Error(READING_PROBLEMS.spansLostFromPartition(partition));
    clock.advance(low);
    clock.setMark(high, vouched);
    this.isBehind = clock.position < (this.lastHigh ?? high);
    this.lastHigh = high;
    this.knownEnd = clock.position;
    this.meter.lag = Math.max(0, Number(high - clock.position));
  }

  /** Nothing says whose a malformed record was, so it counts against every system. */
  reportMalformed(): void {
    if (this.malformed === 0) return;
    const { bySystem, options } = this.context;
    const system = onlySystemOf(options);
    if (system !== undefined) bySystem.seal(partitionOfSystem(system, bySystem.partitions), this.malformed);
    else for (let partition = 0; partition < bySystem.partitions; partition++) bySystem.seal(partition, this.malformed);
    this.malformed = 0;
  }

  private route(spans: readonly Span[], offset: number, sentAt: number): void {
    const { byTrace, agreement } = this.context;
    const { partition } = this.claim;
    const time = this.clock.hear(spans, sentAt);
    let traceId: string | undefined;
    let home = partition;
    spans.forEach((span, index) => {
      if (span.traceId !== traceId) home = partitionOf(span.traceId, agreement.hashing, byTrace.partitions);
      traceId = span.traceId;
      const heard = Math.max(time, Math.min(span.end, sentAt));
      if (home === partition) this.keep(span, heard);
      else {
        byTrace.addSpan(home, { partition, offset, index, heard, span });
        this.passedOn++;
      }
    });
  }

  private decode(message: Message, deadLetters: KeyedValue[] | undefined): Span[] {
    const parsed = message.unreadable ?? readOtlpMessage(message.bytes, this.context.options);
    const records = 'problem' in parsed ? [parsed] : parsed;
    const spans = records.filter((record): record is Span => !('problem' in record));
    const malformed = records.length - spans.length;
    const first = malformed > 0 ? records.find((record) => 'problem' in record) : undefined;
    if (first && deadLetters) {
      const rejection = { key: message.key, source: message.place(), record: message.bytes, malformed };
      deadLetters.push(reject(this.context.shared, this.meter, { ...rejection, problem: first.problem }));
      this.malformed += malformed;
    }
    return spans;
  }
}
