/**
 * One partition's part in sharing out the sums of windows. It sends pieces to the other partitions in turn, and their
 * owners send back the sums. It answers theirs likewise.
 *
 * A piece is kept until it is answered, and can always be summed here instead, with the same result. So nothing on this
 * topic is committed or read twice, and a member that is slow or gone costs only time.
 */
import type { Bounds, Claim, KeyedValue, Message } from '@kneepoint/kafka';
import { sumPackedPiece, type AwaitedSums, type PieceSums } from '@kneepoint/windows';
import { randomUUID } from 'node:crypto';
import { ParcelReader, messagesOfParcel, type Parcel } from './parcels';

/** A smaller piece is summed sooner than it is sent. */
const LEAST_EVENTS = 1000;

const MILLISECONDS_FOR_AN_ANSWER = 20_000;

const MILLISECONDS_TO_PUT_OFF = 10_000;

export interface PieceRoutes {
  /** The key of the messages. Those with another are of other settings, or another release. */
  tag: string;
  partitions: number;
  /** Whether this member has that partition too. */
  isOwn(partition: number): boolean;
  write(messages: KeyedValue[]): Promise<unknown>;
}

interface SentPiece extends Parcel {
  awaited: AwaitedSums;
  /** On the process's clock, in milliseconds. */
  sentAt: number;
}

export class SharedPieces {
  /** How many of its own the other members have summed. */
  summedElsewhere = 0;
  /** By the partition that each went to. None is sent a second before it has answered the first. */
  private readonly sent = new Map<number, SentPiece>();
  private readonly reader = new ParcelReader();
  private readonly unsent: KeyedValue[] = [];
  private turn: number;
  /** On the process's clock, in milliseconds. */
  private putOffSince: number | undefined;

  constructor(
    private readonly partition: number,
    private readonly routes: PieceRoutes,
  ) {
    this.turn = partition;
  }

  /** What the topic holds already is of no use, since every member begins afresh when the group changes. */
  static skipEarlier(claim: Claim, bounds: Bounds | undefined): void {
    claim.seek(bounds?.high ?? 0n);
    claim.setPaused(false);
  }

  get isWaiting(): boolean {
    return this.sent.size > 0;
  }

  /** Nothing if the piece should be summed at once. Otherwise it goes with the next `send`. */
  offer(events: number, pack: () => Uint8Array): AwaitedSums | undefined {
    const { partitions } = this.routes;
    if (events < LEAST_EVENTS || this.partition >= partitions) return undefined;
    this.turn = (this.turn + 1) % partitions;
    if (this.routes.isOwn(this.turn) || this.sent.has(this.turn)) return undefined;
    const awaited = { sums: undefined };
    const piece = { id: randomUUID(), replyTo: this.partition, bytes: pack(), awaited, sentAt: performance.now() };
    this.sent.set(this.turn, piece);
    this.post(piece, this.turn);
    return awaited;
  }

  /** Answers go with the next `send`. */
  receive(messages: readonly Pick<Message, 'key' | 'bytes'>[]): void {
    for (const message of messages) {
      const parcel = message.key === this.routes.tag ? this.reader.add(message) : undefined;
      if (!parcel) continue;
      const { id, replyTo, bytes } = parcel;
      if (replyTo === undefined) this.takeAnswer(parcel);
      else this.post({ id, bytes: Buffer.from(JSON.stringify(sumPackedPiece(bytes))) }, replyTo);
    }
  }

  async send(): Promise<void> {
    await this.routes.write(this.unsent.splice(0));
  }

  /** Returns whether there were any. */
  sumOverdue(): boolean {
    const longAgo = performance.now() - MILLISECONDS_FOR_AN_ANSWER;
    this.reader.forgetBegunBefore(longAgo);
    return this.sumSentBefore(longAgo);
  }

  /**
   * A checkpoint needs every piece's sums, so those that are away must be summed twice. In a backlog it waits a while for a
   * moment when none is. Returns whether it can be made now.
   */
  settleForCheckpoint({ isBehind }: { isBehind: boolean }): boolean {
    if (this.isWaiting && isBehind) {
      this.putOffSince ??= performance.now();
      if (performance.now() - this.putOffSince < MILLISECONDS_TO_PUT_OFF) return false;
    }
    this.putOffSince = undefined;
    this.sumAll();
    return true;
  }

  sumAll(): void {
    this.sumSentBefore(Infinity);
  }

  private sumSentBefore(time: number): boolean {
    const due = [...this.sent].filter(([, { sentAt }]) => sentAt < time);
    for (const [partition, { awaited, bytes }] of due) {
      awaited.sums = sumPackedPiece(bytes);
      this.sent.delete(partition);
    }
    return due.length > 0;
  }

  private takeAnswer(answer: Parcel): void {
    for (const [partition, { id, awaited }] of this.sent) {
      if (id !== answer.id) continue;
      awaited.sums = JSON.parse(new TextDecoder().decode(answer.bytes)) as PieceSums;
      this.sent.delete(partition);
      this.summedElsewhere++;
    }
  }

  private post(parcel: Parcel, partition: number): void {
    this.unsent.push(...messagesOfParcel(parcel, this.routes.tag, partition));
  }
}
