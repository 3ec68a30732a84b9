/**
 * A new group's first task: to agree on which partition each trace belongs to. Any answer gives right results, since a
 * span found elsewhere is passed on. The producer's own answer saves that work, so the first spans are looked at.
 */
import { randomUUID } from 'node:crypto';
import { readOtlpMessage } from '@kneepoint/formats';
import { CheckpointStore, type Claim, type Committed, type Message } from '@kneepoint/kafka';
import { OpenWindows } from '../open-windows';
import { USUAL_HASHING, likeliestHashing, type Hashing } from './hashing';
import { entryOf, type Agreement, type Entry } from './progress';
import type { MemberContext } from './member-context';
import { readSoleCheckpoint, sentUntilOf } from './sole-checkpoint';

const TRACES_TO_TELL = 30;
const MILLISECONDS_TO_LOOK = 1000;

export const NO_CHECKPOINT = 'No usable checkpoint; rebuilding open traces and windows from the earliest span';

export class Agreeing {
  private readonly claims: Claim[];
  /** The partition in which each trace was seen. */
  private readonly found = new Map<string, number>();
  private readonly begunAt = performance.now();
  private firstMessageAt = Infinity;
  private hasVoted = false;

  constructor(private readonly context: MemberContext) {
    this.claims = context.concert.claims.filter(({ topicName }) => topicName === context.options.topic);
    for (const claim of context.concert.claims) claim.setPaused(!this.claims.includes(claim));
  }

  /** The messages are read again once there is an agreement. */
  lookAt(partition: number, messages: readonly Message[]): void {
    this.firstMessageAt = Math.min(this.firstMessageAt, performance.now());
    for (const { bytes } of messages) {
      if (this.found.size >= TRACES_TO_TELL) break;
      const parsed = readOtlpMessage(bytes, this.context.options);
      for (const span of 'problem' in parsed ? [] : parsed)
        if ('traceId' in span) this.found.set(span.traceId, partition);
    }
    if (this.found.size >= TRACES_TO_TELL) for (const claim of this.claims) claim.setPaused(true);
  }

  /** The group's agreement, if it has one or this member can make it now. */
  async attempt(): Promise<Agreement | undefined> {
    const { concert, options, shared, topics } = this.context;
    const committed = await concert.committed(options.topic);
    const entries = [...committed.values()].map(entryOf);
    const agreed = entries.find(({ agreement }) => agreement)?.agreement;
    const [claim] = this.claims.toSorted((left, right) => left.partition - right.partition);
    if (agreed || !claim) return agreed;

    const { length: partitions } = await concert.bounds(shared.connection.nameOf(topics.byTrace));
    const vote = this.ownVote(partitions, committed.size > 0) ?? entries.find((entry) => entry.vote)?.vote;
    if (vote === undefined) return undefined;
    if (claim.partition > 0) {
      if (!this.hasVoted) await this.commit(claim, { vote });
      this.hasVoted = true;
      return undefined;
    }
    const agreement = { id: randomUUID(), hashing: vote, ...(await this.inherit(claim, committed.get(0))) };
    await this.commit(claim, { agreement });
    return agreement;
  }

  private ownVote(partitions: number, hasPast: boolean): Hashing | undefined {
    const now = performance.now();
    const hasLooked = this.found.size >= TRACES_TO_TELL || now - this.firstMessageAt >= MILLISECONDS_TO_LOOK;
    if (hasLooked) return likeliestHashing(this.found, partitions);
    // Inherited windows are due to be sent, though no more spans come.
    const isOverdue = hasPast && now - this.begunAt >= 1000 * this.context.shared.options.flushAfter;
    return partitions === 1 || isOverdue ? USUAL_HASHING : undefined;
  }

  /** All take their share of the checkpoint or none does, so whether it is of use is part of the agreement. */
  private async inherit(claim: Claim, committed: Committed | undefined): Promise<Partial<Agreement>> {
    if (!committed) return {};
    const { shared, options } = this.context;
    const sentUntil = sentUntilOf(committed.metadata);
    const pointer = CheckpointStore.parse(committed.metadata);
    const saved = pointer && (await new CheckpointStore(shared.connection, claim.writer).read(pointer));
    const checkpoint = readSoleCheckpoint(saved, options);
    if (checkpoint && new OpenWindows(shared.options.windows).fits(checkpoint.windows))
      return { inherited: pointer, sentUntil };
    shared.options.log.warn(NO_CHECKPOINT);
    return { sentUntil };
  }

  private async commit(claim: Claim, entry: Entry): Promise<void> {
    // An offset that is out of range would make kafkajs commit its own, without the entry.
    const { low = 0n } = (await this.context.concert.bounds(claim.topicName))[claim.partition] ?? {};
    const offset = claim.committed && claim.committed.offset > low ? claim.committed.offset : low;
    await claim.commit(offset, JSON.stringify(entry));
  }
}
