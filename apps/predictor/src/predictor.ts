import { InfluxError, InfluxSink, type InfluxTarget } from '@kneepoint/influx';
import { KafkaConnection, consume, isTransient, type ConsumerSettings } from '@kneepoint/kafka';
import { retryWithBackoff, watchAssignment, type StageContext } from '@kneepoint/stage-support';
import type { TrackingOptions } from '@kneepoint/tracking';
import { createWorker } from './worker';

export interface PredictorOptions extends ConsumerSettings, StageContext {
  influx: InfluxTarget;
  planning?: TrackingOptions;
}

/** Windows topic to InfluxDB, until the signal aborts. It waits out an outage of either. */
export async function runPredictor(options: PredictorOptions): Promise<void> {
  const { log, readiness } = options;
  const connection = await KafkaConnection.create(options);
  const sink = new InfluxSink(options.influx);
  const totals = { windows: 0, unreadable: 0, unerased: 0 };
  const onAssigned = watchAssignment(options);
  readiness.influx = false;

  const store = async (write: (sink: InfluxSink) => Promise<void>, signal: AbortSignal): Promise<void> => {
    const canHeal = (error: unknown): boolean => {
      readiness.influx = false;
      return error instanceof InfluxError && error.kind === 'unavailable';
    };
    await retryWithBackoff(() => write(sink), { canHeal, log, signal }).catch((error: unknown) => {
      if (!(error instanceof InfluxError && error.kind === 'badPoints')) throw error;
      log.error('InfluxDB rejected some points, and stored the others', { cause: error.message });
    });
    readiness.influx = true;
  };

  const join = (): Promise<void> =>
    consume(connection, {
      ...options,
      topics: ['windows', 'health'],
      writes: ['dead-letter', 'checkpoints'],
      group: options.group ?? 'predictor',
      createWorker: (assignment) =>
        createWorker(assignment, { log, totals, store, connection, planning: options.planning ?? {} }),
      onAssigned,
    });
  try {
    await store((target) => target.prepare(), options.signal);
    await retryWithBackoff(join, { canHeal: isTransient, log, signal: options.signal });
  } finally {
    log.info('Stopped', totals);
  }
}
