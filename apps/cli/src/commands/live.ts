import { runIngest } from '@kneepoint/ingest';
import { runPredictor } from '@kneepoint/predictor';
import { InputError } from '@kneepoint/trace';
import type { Command } from 'commander';
import { collectGarbageLessOften, expectManyShapes } from '../engine';
import { HOUSEKEEPING_SETTINGS, SPAN_SETTINGS, WINDOW_SETTINGS, windowOptions } from '../settings/catalogue';
import { INFLUX_SETTINGS, KAFKA_SETTINGS, influxTarget, kafkaSettings } from '../settings/connections';
import { defineCommand } from '../settings/define-command';
import { SIZING_SETTINGS, TRACKING_SETTINGS, trackingOptions } from '../settings/planning';
import { HEALTH_SETTINGS, runService } from './service';

export function addLiveCommands(program: Command): void {
  defineCommand(program, {
    usage: 'ingest',
    description: 'live stage: events or spans to window summaries',
    example: 'ingest --brokers 127.0.0.1:9092 --window 60s --servers cpu=2',
    settings: [
      ...WINDOW_SETTINGS,
      'spanTopic',
      'system',
      ...SPAN_SETTINGS,
      ...HOUSEKEEPING_SETTINGS,
      'traceWait',
      'spanLimit',
      'flushAfter',
      'checkpointEvery',
      ...KAFKA_SETTINGS,
      'group',
      'sessionTimeout',
      ...HEALTH_SETTINGS,
    ],
    async run(_, settings) {
      const { window, lateness, group, sessionTimeout, checkpointEvery } = settings;
      if (window === 'all') throw new InputError('--window all would never close on a live topic; give a length');
      const flushAfter = settings.flushAfter ?? Math.min(30, window + lateness);
      const { spanTopic: topic, system, jobAttribute, sampling, orphanRoots, traceWait, spanLimit } = settings;
      const { systemAttribute, housekeeping, allRequests } = settings;
      const options = {
        ...kafkaSettings(settings),
        windows: windowOptions(settings),
        group,
        sessionTimeout,
        checkpointEvery,
        flushAfter,
        sampling,
        housekeeping,
        allRequests,
        spans:
          topic === undefined
            ? undefined
            : {
                topic,
                system,
                systemAttribute,
                jobAttribute,
                sampling,
                orphanRoots,
                housekeeping,
                allRequests,
                traceWait,
                spanLimit,
              },
      };
      if (topic !== undefined) collectGarbageLessOften();
      await runService('ingest', settings, (context) => runIngest({ ...options, ...context }));
    },
  });

  defineCommand(program, {
    usage: 'predictor',
    description: 'live stage: window summaries to InfluxDB, Prometheus or both',
    example: 'predictor --brokers 127.0.0.1:9092 --influx http://127.0.0.1:8086/kneepoint',
    settings: [
      ...INFLUX_SETTINGS,
      'prometheusPort',
      'prometheusHost',
      ...TRACKING_SETTINGS,
      ...SIZING_SETTINGS,
      ...KAFKA_SETTINGS,
      'group',
      'sessionTimeout',
      ...HEALTH_SETTINGS,
    ],
    async run(_, settings) {
      const influx = influxTarget(settings);
      const { prometheusHost: host, prometheusPort: port } = settings;
      if (!influx && port === undefined)
        throw new InputError('predictor needs --influx URL/DATABASE, --prometheus-port PORT, or both');
      if (port && port === settings.healthPort)
        throw new InputError('--prometheus-port and --health-port must be different ports');
      const options = {
        ...kafkaSettings(settings),
        influx,
        prometheus: port === undefined ? undefined : { host, port },
        planning: trackingOptions(settings),
        group: settings.group,
        sessionTimeout: settings.sessionTimeout,
      };
      collectGarbageLessOften();
      expectManyShapes();
      await runService('predictor', settings, (context) => runPredictor({ ...options, ...context }));
    },
  });
}
