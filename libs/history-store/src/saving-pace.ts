/** Saving is spaced out so that it takes at most this share of the time, and sends Kafka at most this much. */
const SAVING_SHARE = 0.1;
export const MOST_BYTES_A_SECOND = 4e6;

/** Those limits are for a whole process, however many partitions it holds. */
export class SavingPace {
  private partitions = 0;

  /** Counts a partition until its signal aborts. */
  share(signal: AbortSignal): void {
    if (signal.aborted) return;
    this.partitions++;
    signal.addEventListener('abort', () => this.partitions--);
  }

  /** From the beginning of one partition's save to that of its next. Both are in milliseconds. */
  waitAfter(bytes: number, took: number): number {
    return this.partitions * Math.max(took / SAVING_SHARE, (1000 * bytes) / MOST_BYTES_A_SECOND);
  }
}
