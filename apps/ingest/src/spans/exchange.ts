/**
 * One of the two topics through which members pass work to each other. Every message is stamped with how far the whole
 * group had got when it was sent. Members say how far they have got only once their messages are stored, so all that a
 * stamp covers lies before it in the partition. A reader needs no other clock, and reading again gives the same.
 */
import type { ExchangeTopic, KeyedValue, Message, TopicWriter } from '@kneepoint/kafka';
import { Packer, headingOf, messageOfPacked } from '@kneepoint/packing';
import { SECOND } from '@kneepoint/spans';
import { packSpan, type PassedSpan } from './pack-spans';
import { packTrace, type TracePart } from './pack-traces';

/**
 * Well under a broker's limit, even with one more large record. Traces go in smaller messages, since their reader has one
 * of each partition's unpacked at a time, and more would outlive a collection of garbage.
 */
const BYTES_A_MESSAGE = { spans: 100_000, traces: 16_000 };

/** In microseconds of span time. */
export interface Stamp {
  /** Every span that was heard before this has been passed to its trace's partition. */
  read: number;
  /** Every trace that was due by this has been assembled. */
  assembled: number;
  /** Every trace that settles before this has been passed to its system's partition. */
  settled: number;
}

const NO_STAMP: Stamp = { read: 0, assembled: 0, settled: 0 };

/** What can be known of a message of traces without unpacking it. */
export interface Contents {
  events: number;
  /** No event ends before this, in microseconds. */
  earliest: number;
  systems: string[];
  hasPreviews: boolean;
}

export interface Heading extends Stamp {
  contents?: Contents | undefined;
  /** Records of the span topic that were not spans. */
  malformed?: number | undefined;
}

interface Draft {
  packer: Packer;
  events: number;
  /** In seconds. */
  earliestEnd: number;
  systems: Set<string>;
  hasPreviews: boolean;
}

export class Exchange {
  stamp = NO_STAMP;
  private readonly drafts = new Map<number, Draft>();
  private readonly ready: KeyedValue[] = [];
  /** Each write follows the last, and none follows one that failed. */
  private sending: Promise<unknown> = Promise.resolve();

  /** `tag` is the key of its messages. Those with another were made under other settings, and are passed over. */
  constructor(
    private readonly topic: ExchangeTopic,
    readonly partitions: number,
    private readonly tag: string,
    private readonly writer: TopicWriter,
  ) {}

  addSpan(partition: number, passed: PassedSpan): void {
    packSpan(this.draftOf(partition, BYTES_A_MESSAGE.spans).packer, passed);
  }

  addTrace(partition: number, trace: TracePart): void {
    const draft = this.draftOf(partition, BYTES_A_MESSAGE.traces);
    packTrace(draft.packer, trace);
    draft.events += trace.events.length;
    draft.hasPreviews ||= trace.isPreview;
    draft.systems.add(trace.events[0]?.system ?? '');
    for (const { end } of trace.events) if (end < draft.earliestEnd) draft.earliestEnd = end;
  }

  /** Ends the partition's message. If it has no records, it still carries the stamp. */
  seal(partition: number, malformed?: number): void {
    const { packer, events, earliestEnd, systems, hasPreviews } = this.drafts.get(partition) ?? newDraft(new Packer());
    // Rounded down, since a time in seconds is not exact.
    const earliest = Math.floor(earliestEnd * SECOND) - 1;
    const contents = events > 0 ? { events, earliest, systems: [...systems], hasPreviews } : undefined;
    const message = messageOfPacked({ ...this.stamp, contents, malformed } satisfies Heading, packer.packed);
    this.ready.push({ key: this.tag, value: Buffer.from(message.buffer), partition });
    packer.clear();
    this.drafts.set(partition, newDraft(packer));
  }

  /** So that the broker stores them while the work goes on. A failure is thrown by the next `sendSealed`. */
  beginSending(): void {
    const messages = this.ready.splice(0);
    if (messages.length === 0) return;
    // Compressing them would take longer than all else that is done with them.
    this.sending = this.sending.then(() => this.writer.write(this.topic, messages, { compress: false }));
    this.sending.catch(() => undefined);
  }

  /** Resolves once all that was ever sealed is stored. */
  async sendSealed(): Promise<void> {
    this.beginSending();
    await this.sending;
  }

  async sendAll(): Promise<void> {
    for (const [partition, { packer }] of this.drafts) if (packer.size > 0) this.seal(partition);
    await this.sendSealed();
  }

  /** Nothing if the message is to be passed over. */
  headingOf({ key, bytes }: Message): Heading | undefined {
    return key === this.tag ? (headingOf(bytes) as Heading) : undefined;
  }

  /** With room for one more record. */
  private draftOf(partition: number, mostBytes: number): Draft {
    const draft = this.drafts.get(partition);
    if (draft && draft.packer.size < mostBytes) return draft;
    if (draft) this.seal(partition);
    else this.drafts.set(partition, newDraft(new Packer()));
    return this.draftOf(partition, mostBytes);
  }
}

function newDraft(packer: Packer): Draft {
  return { packer, events: 0, earliestEnd: Infinity, systems: new Set(), hasPreviews: false };
}
