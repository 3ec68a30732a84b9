import type { Readiness } from './health-server';
import type { Logger } from './logger';

/** What every long-lived command is given. The signal asks for a clean stop. */
export interface StageContext {
  signal: AbortSignal;
  log: Logger;
  readiness: Readiness;
}
