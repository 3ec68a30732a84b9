import type { Period } from '@kneepoint/counters';
import { PrometheusUnavailable } from '@kneepoint/prometheus';
import { MetricsSources, type MetricsOptions } from '@kneepoint/sources';
import { retryWithBackoff, type Logger } from '@kneepoint/stage-support';
import type { CounterSample } from '@kneepoint/trace';
import { warningOf, type Finding } from '@kneepoint/wording';
import { setTimeout as sleep } from 'node:timers/promises';
import { HostSampler } from './host-sampler';

/** In place of a file or an address, this host's own counters. */
export const THIS_HOST = 'host';

const HOST_STEP_SECONDS = 5;
const FEWEST_HOST_STEPS_A_WINDOW = 4;
const LONGEST_SLEEP_SECONDS = 60;
const MOST_FINDINGS_REMEMBERED = 1000;

/** Times are in seconds. */
export interface FeedOptions extends MetricsOptions {
  window: number;
  /** How long a sample may take to reach the server. */
  lateness: number;
  signal: AbortSignal;
  log: Logger;
  /** Hears whether the last attempt to read worked. */
  onReady(isReady: boolean): void;
}

/** The counters of this host and of some servers, as time passes. */
export class CounterFeed {
  readonly sources: MetricsSources;
  readonly host: HostSampler | undefined;
  private readonly told = new Set<string>();

  constructor(private readonly options: FeedOptions) {
    this.sources = new MetricsSources(options);
    const step = Math.min(HOST_STEP_SECONDS, options.window / FEWEST_HOST_STEPS_A_WINDOW);
    this.host = this.sources.paths.includes(THIS_HOST) ? new HostSampler(step) : undefined;
  }

  /** Waits out an outage. Each attempt begins with a fresh receiver, and the one that got everything is returned. */
  read<Receiver extends { add(sample: CounterSample): void }>(
    range: Period,
    create: () => Receiver,
  ): Promise<Receiver> {
    const { signal, log } = this.options;
    const attempt = async (): Promise<Receiver> => {
      const receiver = create();
      this.tell(await this.sources.fetch(range, { add: (sample) => receiver.add(sample), signal }));
      for (const sample of this.host?.since(range.from) ?? []) if (sample.time <= range.to) receiver.add(sample);
      this.options.onReady(true);
      return receiver;
    };
    const canHeal = (error: unknown): boolean => {
      this.options.onReady(false);
      return error instanceof PrometheusUnavailable;
    };
    return retryWithBackoff(attempt, { canHeal, log, signal });
  }

  /** Logs each the first time that it is found. */
  tell(findings: readonly Finding[]): void {
    if (this.told.size > MOST_FINDINGS_REMEMBERED) this.told.clear();
    for (const each of findings.filter(({ message }) => !this.told.has(message))) {
      this.told.add(each.message);
      this.options.log[each.severity === 'info' ? 'info' : 'warn'](warningOf(each));
    }
  }

  /** Returns false if it was stopped first. */
  async waitUntil(time: number): Promise<boolean> {
    const { signal } = this.options;
    while (!signal.aborted && now() < time) {
      const seconds = Math.min(LONGEST_SLEEP_SECONDS, time - now());
      await sleep(Math.ceil(1000 * seconds), undefined, { signal }).catch(() => undefined);
    }
    return !signal.aborted;
  }

  stop(): void {
    this.host?.stop();
  }
}

export function now(): number {
  return Date.now() / 1000;
}
