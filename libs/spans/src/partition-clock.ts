/**
 * How far in span time, in microseconds, one partition of a topic has been read. The slowest partition sets the topic's
 * time, so one with nothing to say must not stop its own. Its end is therefore marked now and then: once it is read up
 * to the mark, it holds nothing older than what the other partitions vouched for at the marking.
 */
import { compareKeys, sortNearly } from '@kneepoint/trace';
import type { Span } from './span';

/** Where reading stood after one batch. */
interface Step {
  time: number;
  spansRead: number;
  /** On the wall clock. */
  sentAt: number;
}

export class PartitionClock {
  private mark: { offset: bigint; time: number } | undefined;
  private spansRead = 0;
  /** Those whose spans may still be held, and the spans before them. */
  private readonly steps: Step[] = [];
  private spansPassed = 0;
  /** Those sent less than a wait ago, and the time before them. */
  private readonly recentSteps: Step[] = [];
  private timeAWaitAgo: number;

  /** `position` is the offset of the next message to read. */
  constructor(
    private readonly wait: number,
    public position = 0n,
    public time = 0,
  ) {
    this.timeAWaitAgo = time;
  }

  /**
   * Returns the time after one message. A wild timestamp must not make every open trace seem old, so the message's
   * median counts, and no more than `sentAt`, the time its producer gave it.
   */
  hear(spans: readonly Pick<Span, 'end' | 'isUnfinished'>[], sentAt: number): number {
    this.spansRead += spans.length;
    let latest = 0;
    for (const { end } of spans) if (end > latest) latest = end;
    if (latest > this.time) this.time = Math.max(this.time, Math.min(medianEnd(spans), sentAt));
    this.timeAWaitAgo ||= this.time;
    return this.time;
  }

  /** To be called after each batch, with the time at which its last message was sent. */
  endBatch(sentAt: number): void {
    const step = { time: this.time, spansRead: this.spansRead, sentAt };
    this.steps.push(step);
    this.recentSteps.push(step);
  }

  advance(position: bigint): void {
    if (position > this.position) this.position = position;
    if (!this.mark || this.position < this.mark.offset) return;
    this.time = Math.max(this.time, this.mark.time);
    this.mark = undefined;
  }

  /** Nothing older than `time` lies at `offset` or beyond. An earlier mark stands until it is reached. */
  setMark(offset: bigint, time: number): void {
    this.mark ??= { offset, time };
    this.advance(0n);
  }

  /**
   * The time that idle partitions may take from this one. A producer that is catching up sends minutes of spans in
   * seconds, and may reach one partition later than another. So they are also given a wait on the wall clock.
   */
  vouch(now: number): number {
    const firstRecent = this.recentSteps.findIndex(({ sentAt }) => sentAt > now - this.wait);
    const aged = this.recentSteps.splice(0, firstRecent < 0 ? Infinity : firstRecent);
    this.timeAWaitAgo = aged.at(-1)?.time ?? this.timeAWaitAgo;
    return Math.min(this.time, this.timeAWaitAgo + this.wait);
  }

  /** How many spans were read after `time`. They are held, here or elsewhere, until the topic's time reaches them. */
  spansAfter(time: number): number {
    const firstLater = this.steps.findIndex((step) => step.time > time);
    const passed = this.steps.splice(0, firstLater < 0 ? Infinity : firstLater);
    this.spansPassed = passed.at(-1)?.spansRead ?? this.spansPassed;
    return this.spansRead - this.spansPassed;
  }

  /** The time as it stood at most this many spans ago. */
  timeBefore(spans: number): number {
    return this.steps.find(({ spansRead }) => spansRead >= this.spansRead - spans)?.time ?? this.time;
  }
}

function medianEnd(spans: readonly Pick<Span, 'end' | 'isUnfinished'>[]): number {
  const ends: number[] = [];
  for (const { end, isUnfinished } of spans) if (!isUnfinished) ends.push(end);
  return sortNearly(ends, compareKeys)[(ends.length - 1) >> 1] ?? 0;
}
