/**
 * p-retry would not do: once its signal has fired it throws even after an attempt that worked, so a stopping stage
 * could not finish its last write. Nor can it start its waits again, or spread them once they are at their longest.
 */
import { messageOf } from '@kneepoint/wording';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from './logger';

const FIRST_WAIT_MILLISECONDS = 250;
const LONGEST_WAIT_MILLISECONDS = 10_000;

/** An attempt that lasted this long had been working, so the failure that ends it is a new outage. */
const SETTLED_MILLISECONDS = 30_000;

export interface RetryOptions {
  canHeal(error: unknown): boolean;
  log: Logger;
  /** Ends a wait, and never an attempt. */
  signal?: AbortSignal | undefined;
}

/** Tries until it works, waiting longer each time. Throws what cannot heal, or an AbortError if told to stop. */
export async function retryWithBackoff<Result>(attempt: () => Promise<Result>, options: RetryOptions): Promise<Result> {
  let wait = FIRST_WAIT_MILLISECONDS;
  for (;;) {
    const begun = performance.now();
    try {
      return await attempt();
    } catch (error) {
      if (!options.canHeal(error)) throw error;
      if (performance.now() - begun > SETTLED_MILLISECONDS) wait = FIRST_WAIT_MILLISECONDS;
      options.log.warn('Retrying', { cause: messageOf(error), afterSeconds: wait / 1000 });
    }
    // Spread out, so that a fleet does not return all at once.
    const share = 0.5 + Math.random() / 2;
    await sleep(share * wait, undefined, { signal: options.signal });
    wait = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS);
  }
}
