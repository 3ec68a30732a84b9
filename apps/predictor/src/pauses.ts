import { setImmediate as nextTurn } from 'node:timers/promises';

const LONGEST_TURN_MILLISECONDS = 50;

/** For long work to await between its steps. Now and then it lets heartbeats, scrapes and signals have their turn. */
export function createPause(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < LONGEST_TURN_MILLISECONDS) return;
    await nextTurn();
    since = performance.now();
  };
}
