import type { GroupProgress } from './progress';

/** Follows the spans that the topic held when a member joined, through each step until they are in windows. */
export class CatchingUp {
  hasEnded = false;
  /** The group has passed on the traces of those spans, and they have settled up to this time. */
  settled: number | undefined;
  private newest: number | undefined;

  /** `slack` is in microseconds. Partitions end at different times, and may stay a little apart for a while. */
  constructor(private readonly slack: number) {}

  follow(group: GroupProgress): void {
    if (!group.isBehind) this.newest ??= group.newest;
    if (group.assembled >= (this.newest ?? Infinity) - this.slack) this.settled ??= group.settled;
  }
}
