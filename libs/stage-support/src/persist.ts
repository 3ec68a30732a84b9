import { messageOf } from '@kneepoint/wording';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from './logger';

const FIRST_WAIT_MILLISECONDS = 250;
const LONGEST_WAIT_MILLISECONDS = 10_000;

/** An attempt that lasted this long had been working, so the failure that ends it is a new outage. */
const SETTLED_MILLISECONDS = 30_000;

export interface Persistence {
  canHeal(error: unknown): boolean;
  log: Logger;
  signal?: AbortSignal | undefined;
}

/** Tries until it works, waiting longer each time. Throws what cannot heal, or an AbortError if told to stop. */
export async function persist<Result>(attempt: () => Promise<Result>, persistence: Persistence): Promise<Result> {
  for (let wait = FIRST_WAIT_MILLISECONDS; ; wait = Math.min(2 * wait, LONGEST_WAIT_MILLISECONDS)) {
    const begun = performance.now();
    try {
      return await attempt();
    } catch (error) {
      if (!persistence.canHeal(error)) throw error;
      if (performance.now() - begun > SETTLED_MILLISECONDS) wait = FIRST_WAIT_MILLISECONDS;
      persistence.log.warn('Retrying', { cause: messageOf(error), afterSeconds: wait / 1000 });
    }
    // Spread out, so that a fleet does not return all at once.
    await sleep(wait * (0.5 + Math.random() / 2), undefined, { signal: persistence.signal });
  }
}
