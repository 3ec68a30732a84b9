/**
 * One of the two topics through which members pass work to each other. Every message is stamped with how far the whole
 * group had got when it was sent. Members say how far they have got only once their messages are stored, so all that a
 * stamp covers lies before it in the partition. A reader needs no other clock, and reading again gives the same.
 */
import type { ExchangeTopic, KeyedValue, Message, TopicWriter } from '@kneepoint/kafka';
import { Packer, Unpacker } from './packing';

/** Well under a broker's limit, even with one more large record. */
const BYTES_A_MESSAGE = 100_000;

/** In microseconds of span time. */
export interface Stamp {
  /** Every span that was heard before this has been passed to its trace's partition. */
  read: number;
  /** Every trace that was due by this has been assembled. */
  assembled: number;
  /** Every trace that settles before this has been passed to its system's partition. */
  settled: number;
}

export const NO_STAMP: Stamp = { read: 0, assembled: 0, settled: 0 };

interface Heading extends Stamp {
  /** Records of the span topic that were not spans. */
  malformed?: number | undefined;
}

export class Exchange {
  stamp = NO_STAMP;
  private readonly packers = new Map<number, Packer>();
  private readonly ready: KeyedValue[] = [];

  /** `tag` is the key of its messages. Those with another were made under other settings, and are passed over. */
  constructor(
    private readonly topic: ExchangeTopic,
    readonly partitions: number,
    private readonly tag: string,
    private readonly writer: TopicWriter,
  ) {}

  /** For one more record. */
  packerOf(partition: number): Packer {
    const packer = this.packers.get(partition);
    if (packer && packer.size >= BYTES_A_MESSAGE) this.seal(partition);
    return packer ?? this.begin(partition);
  }

  /** Ends the partition's message. If it has no records, it still carries the stamp. */
  seal(partition: number, malformed?: number): void {
    const packer = this.packers.get(partition) ?? this.begin(partition);
    this.ready.push({ key: this.tag, value: packer.finish({ ...this.stamp, malformed } satisfies Heading), partition });
  }

  async sendSealed(): Promise<void> {
    // Packing would take longer than all else that is done with them.
    await this.writer.write(this.topic, this.ready.splice(0), { compress: false });
  }

  async sendAll(): Promise<void> {
    for (const [partition, { size }] of this.packers) if (size > 0) this.seal(partition);
    await this.sendSealed();
  }

  open(message: Message): { heading: Heading; records: Unpacker } | undefined {
    if (message.key !== this.tag) return undefined;
    const records = new Unpacker(message.bytes);
    return { heading: records.heading as Heading, records };
  }

  private begin(partition: number): Packer {
    const packer = new Packer();
    this.packers.set(partition, packer);
    return packer;
  }
}
