import type { StageHealth } from '@kneepoint/windows';

const REPORT_EVERY_MILLISECONDS = 10_000;

/** Counts one partition's work, for the pipeline's own series. */
export class StageMeter {
  /** Messages not yet read. */
  lag = 0;
  handled = 0;
  late = 0;
  rejected = 0;
  private since = performance.now();

  constructor(
    private readonly stage: string,
    private readonly partition: number,
  ) {}

  /** A report once one is due, or at once if this is the last. The counts then start again. */
  take({ isLast = false } = {}): StageHealth | undefined {
    const elapsed = performance.now() - this.since;
    if (elapsed < REPORT_EVERY_MILLISECONDS && !isLast) return undefined;
    const { stage, partition, lag, handled, late, rejected } = this;
    this.handled = 0;
    this.late = 0;
    this.rejected = 0;
    this.since = performance.now();
    return {
      stage,
      partition,
      time: Date.now() / 1000,
      lag,
      rate: (1000 * handled) / Math.max(1, elapsed),
      late,
      rejected,
    };
  }
}
