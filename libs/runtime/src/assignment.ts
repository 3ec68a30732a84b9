import type { Readiness } from './health-server';
import type { Logger } from './logger';

/** Returns a listener for a consumer's partitions, which are absent while it is out of its group. */
export function watchAssignment({
  log,
  readiness,
}: {
  log: Logger;
  readiness: Readiness;
}): (partitions?: string[]) => void {
  readiness.kafka = false;
  return (partitions) => {
    readiness.kafka = partitions !== undefined;
    if (partitions) log.info('Reading', { partitions });
  };
}
