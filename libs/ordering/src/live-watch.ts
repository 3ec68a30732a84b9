import type { OrderWatch } from './order-watch';

const PERIOD_MILLISECONDS = 500;

/** The opening of an archive sorted by job is one job's events, in order, so that is given longer to show itself. */
const PERIODS_TO_TRUST = 4;
const PERIODS_FOR_ONE_JOB = 20;

/** Shares of the time spent waiting for input. */
const NEARLY_ALL = 0.9;
const SOME = 0.25;

/** Event seconds a second, with room for a source that sends in bursts. */
const REAL_TIME = 3;

/** Tells a pipe that is fed as things happen from an archive, which comes as fast as it is read. */
export class LiveWatch {
  isLive = false;
  private readonly timer: NodeJS.Timeout;
  private wake: (() => void) | undefined;

  constructor(order: OrderWatch) {
    let earlier = performance.eventLoopUtilization();
    let newest = order.newest;
    let periods = 0;
    this.timer = setInterval(() => {
      const { idle, active } = performance.eventLoopUtilization(earlier);
      const waiting = idle / (idle + active);
      const pace = (1000 * (order.newest - newest)) / (idle + active);
      const isSlow = newest > -Infinity && waiting >= (pace <= REAL_TIME ? SOME : NEARLY_ALL);
      earlier = performance.eventLoopUtilization();
      newest = order.newest;
      periods = isSlow ? periods + 1 : 0;
      this.isLive ||= periods >= (order.hasSeveralJobs ? PERIODS_TO_TRUST : PERIODS_FOR_ONE_JOB);
      if (this.isLive) this.wake?.();
    }, PERIOD_MILLISECONDS);
  }

  /** Resolves when the promise settles, or sooner if the pipe turns out to be live. */
  until(promise: Promise<unknown>): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => resolve();
      this.wake = wake;
      promise.then(wake, wake);
    });
  }

  stop(): void {
    clearInterval(this.timer);
  }
}
