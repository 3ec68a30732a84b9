/**
 * How far in span time every partition of a topic has been read. One trace may be spread over all of them, and they
 * are read at different paces, so the slowest sets the time.
 *
 * A partition with nothing to say must not stop the clock. So the topic's ends are marked now and then: once a
 * partition is read up to its mark, it holds nothing that was sent before the newest span seen at the marking.
 */
import type { Span } from './span';

interface Partition {
  /** The offset of the next message to read. */
  position: bigint;
  /** In microseconds. */
  time: number;
  mark?: { offset: bigint; time: number } | undefined;
}

export type SavedClock = [partition: number, position: string, time: number][];

export class TopicClock {
  private readonly partitions = new Map<number, Partition>();

  constructor(partitions: readonly number[]) {
    for (const partition of partitions) this.get(partition);
  }

  get time(): number {
    return Math.min(...this.times());
  }

  /** Whether every partition has been read up to where it ended when last marked. */
  get hasReachedMarks(): boolean {
    return [...this.partitions.values()].every(({ mark }) => !mark);
  }

  positionOf(partition: number): bigint {
    return this.get(partition).position;
  }

  /**
   * Returns the partition's time after one message. A wild timestamp must not make every open trace seem old, so
   * the message's median counts, and no more than `sentAt`, the time its producer gave it.
   */
  hear(partition: number, spans: readonly Span[], sentAt: number): number {
    const state = this.get(partition);
    const median = Float64Array.from(spans, ({ end }) => end).sort()[(spans.length - 1) >> 1] ?? 0;
    state.time = Math.max(state.time, Math.min(median, sentAt));
    return state.time;
  }

  advance(partition: number, position: bigint): void {
    const state = this.get(partition);
    if (position > state.position) state.position = position;
    if (!state.mark || state.position < state.mark.offset) return;
    state.time = Math.max(state.time, state.mark.time);
    state.mark = undefined;
  }

  /** `ends` must have been asked for after the last message heard. */
  mark(ends: readonly { partition: number; high: bigint }[]): void {
    const time = Math.max(...this.times());
    for (const { partition, high } of ends) {
      this.get(partition).mark ??= { offset: high, time };
      this.advance(partition, 0n);
    }
  }

  /** Partitions more than `lead` ahead of one that has a backlog. Reading on in them would only fill memory. */
  ahead(lead: number): number[] {
    const entries = [...this.partitions];
    const slowest = Math.min(...entries.map(([, { mark, time }]) => (mark ? time : Infinity)));
    return entries.filter(([, { time }]) => time > slowest + lead).map(([partition]) => partition);
  }

  save(): SavedClock {
    return [...this.partitions].map(([partition, { position, time }]) => [partition, String(position), time]);
  }

  restore(saved: SavedClock): void {
    for (const [partition, position, time] of saved)
      this.partitions.set(partition, { position: BigInt(position), time });
  }

  private times(): number[] {
    return [...this.partitions.values()].map(({ time }) => time);
  }

  private get(partition: number): Partition {
    const state = this.partitions.get(partition) ?? { position: 0n, time: 0 };
    this.partitions.set(partition, state);
    return state;
  }
}
