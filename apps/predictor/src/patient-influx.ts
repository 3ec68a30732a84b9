import { GatheringSink, InfluxError, InfluxWriter, type InfluxTarget, type Rejected } from '@kneepoint/influx';
import { retryWithBackoff, type StageContext } from '@kneepoint/stage-support';
import type { StageHealth } from '@kneepoint/windows';

/** InfluxDB for a live stage. Each write waits out an outage or a refusal, until its signal aborts. */
export class PatientInflux {
  private readonly writer: InfluxWriter;

  constructor(
    target: InfluxTarget,
    private readonly context: StageContext,
    private readonly totals: { unerased: number; rejectedPoints: number },
  ) {
    this.writer = new InfluxWriter(target);
    context.readiness.influx = false;
  }

  prepare(): Promise<void> {
    return this.persist(() => this.writer.prepare(), this.context.signal);
  }

  sink(signal: AbortSignal): GatheringSink {
    return new GatheringSink(this.writer, {
      around: (write) => this.store(write, signal),
      onUnerased: (cause) => {
        this.totals.unerased++;
        if (this.totals.unerased === 1)
          this.context.log.warn('Cannot erase provisional points, so a few may outlive their window', { cause });
      },
    });
  }

  writeHealth(reports: readonly StageHealth[], signal: AbortSignal): Promise<void> {
    return this.store(() => this.writer.writeHealth(reports), signal);
  }

  private async store(write: () => Promise<Rejected>, signal: AbortSignal): Promise<void> {
    const { count, reason } = await this.persist(write, signal);
    this.totals.rejectedPoints += count;
    if (count > 0)
      this.context.log.error('InfluxDB rejected some points, and stored the others', { count, cause: reason });
  }

  /** The offset stays where it is meanwhile, so whatever puts the server right also brings back every window. */
  private async persist<Result>(attempt: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
    const { log, readiness } = this.context;
    const canHeal = (error: unknown): boolean => {
      readiness.influx = false;
      return error instanceof InfluxError && error.kind !== 'denied';
    };
    const result = await retryWithBackoff(attempt, { canHeal, log, signal });
    readiness.influx = true;
    return result;
  }
}
