/** Bytes that may be too many for one message. They go to one partition, in as many as they need. */
import type { KeyedValue, Message } from '@kneepoint/kafka';
import { headingOf, messageOfPacked, packedOfMessage } from '@kneepoint/packing';

const BYTES_A_MESSAGE = 450_000;

export interface Parcel {
  id: string;
  /** The partition that an answer should go to. An answer has none. */
  replyTo?: number | undefined;
  bytes: Uint8Array;
}

interface Heading extends Omit<Parcel, 'bytes'> {
  index: number;
  count: number;
}

export function* messagesOfParcel(
  { id, replyTo, bytes }: Parcel,
  key: string,
  partition: number,
): Generator<KeyedValue> {
  const count = Math.ceil(bytes.length / BYTES_A_MESSAGE);
  for (let index = 0; index < count; index++) {
    const numbers = bytes.subarray(index * BYTES_A_MESSAGE, (index + 1) * BYTES_A_MESSAGE);
    const message = messageOfPacked({ id, replyTo, index, count } satisfies Heading, { texts: [], numbers });
    yield { key, value: Buffer.from(message.buffer), partition };
  }
}

export class ParcelReader {
  /** `begunAt` is on the process's clock, in milliseconds. */
  private readonly unfinished = new Map<string, { begunAt: number; chunks: Uint8Array[] }>();

  /** Returns the parcel that this message completes. One whose first messages were missed is passed over. */
  add(message: Pick<Message, 'bytes'>): Parcel | undefined {
    const { id, replyTo, index, count } = headingOf(message.bytes) as Heading;
    if (index === 0) this.unfinished.set(id, { begunAt: performance.now(), chunks: [] });
    const chunks = this.unfinished.get(id)?.chunks;
    if (chunks?.length !== index) return undefined;
    chunks.push(packedOfMessage(message.bytes).numbers);
    if (chunks.length < count) return undefined;
    this.unfinished.delete(id);
    return { id, replyTo, bytes: Buffer.concat(chunks) };
  }

  /** A sender may have died halfway. */
  forgetBegunBefore(time: number): void {
    for (const [id, { begunAt }] of this.unfinished) if (begunAt < time) this.unfinished.delete(id);
  }
}
