/** What a consumer's workers are given, and what they must do. */
import type { KafkaMessage } from 'kafkajs';
import type { TopicName } from './connection';
import type { Committed } from './offsets';
import type { TopicWriter } from './topic-writer';

/** One that has a `problem` stands for a whole batch that could not be unpacked. */
export type StoredMessage = KafkaMessage & { problem?: string };

/** About what a message costs in memory when it is empty. */
const BYTES_A_MESSAGE = 200;

/** Roughly, in bytes. */
export function memoryOf(messages: readonly StoredMessage[]): number {
  let size = 0;
  for (const { key, value, headers } of messages) {
    size += BYTES_A_MESSAGE + (key?.length ?? 0) + (value?.length ?? 0);
    for (const name in headers) {
      for (const text of [headers[name]].flat()) size += name.length + (text?.length ?? 0);
    }
  }
  return size;
}

export class Message {
  constructor(
    private readonly topic: string,
    private readonly partition: number,
    private readonly stored: StoredMessage,
  ) {}

  /** Ask this first: such a message is empty, and stands for others that are lost. */
  get unreadable(): { problem: string } | undefined {
    const { problem } = this.stored;
    return problem === undefined ? undefined : { problem };
  }

  get key(): string | undefined {
    return this.stored.key?.toString().trim().normalize() || undefined;
  }

  get bytes(): Buffer {
    return this.stored.value ?? Buffer.alloc(0);
  }

  get value(): string {
    return this.bytes.toString();
  }

  get offset(): string {
    return this.stored.offset;
  }

  /** In milliseconds. */
  get timestamp(): number {
    return Number(this.stored.timestamp);
  }

  get headers(): KafkaMessage['headers'] {
    return this.stored.headers;
  }

  /** Topic, partition and offset, for people. */
  place(): string {
    return `${this.topic}[${this.partition}]@${this.offset}`;
  }
}

export interface Place {
  /** With its prefix, if it has one. */
  topicName: string;
  partition: number;
}

export function nameOfPlace({ topicName, partition }: Place): string {
  return `${topicName}[${partition}]`;
}

export interface Commit extends Place {
  offset: bigint;
  metadata?: string | undefined;
}

/** One partition, while it is ours. */
export interface Claim extends Place {
  committed: Committed | undefined;
  writer: TopicWriter;
  /** Aborts when the partition is taken away, or the process is told to stop. */
  signal: AbortSignal;
  commit(offset: bigint, metadata?: string): Promise<void>;
  seek(offset: bigint): void;
  /** Reads the partition again from its earliest message. */
  rewind(): Promise<void>;
  setPaused(isPaused: boolean): void;
}

export interface Assignment extends Claim {
  topic: TopicName;
}

export interface PartitionWorker {
  /** `lag` is the number of messages behind these. */
  handle(messages: Message[], lag: number): Promise<void>;
  /** Called a few times a second, while the partition is surely still ours. */
  tick?(): Promise<void>;
  /** The last chance to commit, on a clean stop. */
  close?(): Promise<void>;
}

/** One worker for all of a member's partitions. */
export interface MemberWorker extends Required<Pick<PartitionWorker, 'tick' | 'close'>> {
  handle(place: Place, messages: Message[], lag: number): Promise<void>;
  /** Everything before this offset has been read, including what was no message, such as a transaction's marker. */
  reach(place: Place, offset: bigint): void;
  /**
   * For a tick's questions to Kafka, and for its writes. Batches are handled while these two wait, so reading does not
   * stop for every round trip. Nothing else is called meanwhile, on this worker or on the next.
   */
  beforeTick?(): Promise<void>;
  afterTick?(): Promise<void>;
}
