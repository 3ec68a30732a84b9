import { EARLIEST_EPOCH, LATEST_EPOCH } from './epoch';
import { greatestDivisor } from './greatest-divisor';

const A_DAY = 86_400;

/**
 * A double holds epoch seconds only to about 0.2 us. Counted from about the day on which a trace begins, it holds them
 * to well under a nanosecond. The first time read fixes the origin for every file of the trace.
 */
export class TimeOrigin {
  /** Whole seconds since the epoch; 0 for times that are small, or were doubles already. */
  seconds: number | undefined;
  private readonly step: number;

  /** The origin is a multiple of `windowLength`, so that windows are aligned as they would be without it. */
  constructor(windowLength = 1) {
    const milliseconds = Math.round(1000 * windowLength);
    const wholeSeconds = milliseconds / greatestDivisor(milliseconds, 1000);
    this.step = wholeSeconds * Math.ceil(A_DAY / wholeSeconds);
  }

  settle(time: number): number {
    const isEpoch = time >= EARLIEST_EPOCH && time < LATEST_EPOCH;
    this.seconds ??= isEpoch ? Math.floor(time / this.step) * this.step : 0;
    return this.seconds;
  }
}
