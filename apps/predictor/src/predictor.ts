import { SavingPace } from '@kneepoint/history-store';
import type { InfluxTarget } from '@kneepoint/influx';
import { KafkaConnection, consume, isTransient, type ConsumerSettings } from '@kneepoint/kafka';
import { PrometheusExporter, serveMetrics } from '@kneepoint/prometheus';
import { retryWithBackoff, watchAssignment, type Endpoint, type StageContext } from '@kneepoint/stage-support';
import type { TrackingOptions } from '@kneepoint/tracking';
import { PatientInflux } from './patient-influx';
import { createWorker } from './worker';

export interface PredictorOptions extends ConsumerSettings, StageContext {
  influx?: InfluxTarget | undefined;
  /** Where to serve `/metrics`. */
  prometheus?: Endpoint | undefined;
  planning?: TrackingOptions;
}

/** Windows topic to InfluxDB, Prometheus or both, until the signal aborts. It waits out an outage or a refusal. */
export async function runPredictor(options: PredictorOptions): Promise<void> {
  const { log, signal, planning = {} } = options;
  const connection = await KafkaConnection.create(options);
  const totals = { windows: 0, unreadable: 0, unerased: 0, rejectedPoints: 0 };
  const pace = new SavingPace();
  const onAssigned = watchAssignment(options);
  const influx = options.influx && new PatientInflux(options.influx, options, totals);
  const prometheus = options.prometheus && new PrometheusExporter();
  const server = options.prometheus && prometheus && (await serveMetrics(prometheus, options.prometheus));
  if (server) log.info('Serving Prometheus', { url: server.url });

  const join = (): Promise<void> =>
    consume(connection, {
      ...options,
      topics: ['windows', 'health'],
      writes: ['dead-letter', 'checkpoints'],
      // In the group of one that writes to InfluxDB, it would take partitions whose points were then never stored.
      group: options.group ?? (influx ? 'predictor' : 'prometheus'),
      createWorker: (assignment) =>
        createWorker(assignment, { log, totals, influx, prometheus, connection, planning, pace }),
      onAssigned,
    });
  try {
    await influx?.prepare();
    await retryWithBackoff(join, { canHeal: isTransient, log, signal });
  } finally {
    server?.close();
    log.info('Stopped', totals);
  }
}
