import { InfluxError, InfluxWriter, type InfluxTarget, type Rejected } from '@kneepoint/influx';
import { KafkaConnection, consume, isTransient, type ConsumerSettings } from '@kneepoint/kafka';
import { retryWithBackoff, watchAssignment, type StageContext } from '@kneepoint/stage-support';
import type { TrackingOptions } from '@kneepoint/tracking';
import { createWorker } from './worker';

export interface PredictorOptions extends ConsumerSettings, StageContext {
  influx: InfluxTarget;
  planning?: TrackingOptions;
}

/** Windows topic to InfluxDB, until the signal aborts. It waits out an outage of either, and a server that refuses. */
export async function runPredictor(options: PredictorOptions): Promise<void> {
  const { log, readiness } = options;
  const connection = await KafkaConnection.create(options);
  const influx = new InfluxWriter(options.influx);
  const totals = { windows: 0, unreadable: 0, unerased: 0, rejectedPoints: 0 };
  const onAssigned = watchAssignment(options);
  readiness.influx = false;

  // Its offset stays where it is meanwhile, so whatever puts the server right also brings back every window.
  const canHeal = (error: unknown): boolean => {
    readiness.influx = false;
    return error instanceof InfluxError && error.kind !== 'denied';
  };
  const store = async (write: () => Promise<Rejected>, signal: AbortSignal): Promise<void> => {
    const { count, reason } = await retryWithBackoff(write, { canHeal, log, signal });
    readiness.influx = true;
    totals.rejectedPoints += count;
    if (count > 0) log.error('InfluxDB rejected some points, and stored the others', { count, cause: reason });
  };

  const join = (): Promise<void> =>
    consume(connection, {
      ...options,
      topics: ['windows', 'health'],
      writes: ['dead-letter', 'checkpoints'],
      group: options.group ?? 'predictor',
      createWorker: (assignment) =>
        createWorker(assignment, { log, totals, influx, store, connection, planning: options.planning ?? {} }),
      onAssigned,
    });
  try {
    await retryWithBackoff(() => influx.prepare(), { canHeal, log, signal: options.signal });
    readiness.influx = true;
    await retryWithBackoff(join, { canHeal: isTransient, log, signal: options.signal });
  } finally {
    log.info('Stopped', totals);
  }
}
