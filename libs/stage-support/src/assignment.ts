import type { StageContext } from './stage-context';

/** Returns a listener for a consumer's partitions, which are absent while it is out of its group. */
export function watchAssignment({ log, readiness }: StageContext): (partitions?: string[]) => void {
  readiness.kafka = false;
  return (partitions) => {
    readiness.kafka = partitions !== undefined;
    if (partitions) log.info('Reading', { partitions });
  };
}
