/** The stages are imported only when run, so that the other commands do not pay for loading the Kafka client. */
import { InputError, counted } from '@kneepoint/trace';
import type { Command } from 'commander';
import { log, print } from '../output/terminal';
import { IMPORT_SETTINGS, KAFKA_SETTINGS, WINDOW_SETTINGS, windowOptions } from '../settings/catalogue';
import { defineCommand } from '../settings/define-command';
import { TraceInput } from './trace-input';

export function addLiveCommands(program: Command): void {
  defineCommand(program, {
    usage: 'publish <files...>',
    description: 'send archived traces to Kafka (- is standard input)',
    example: "publish host.perf.txt.gz --tasks '^postgres' --system database --speed 10x",
    settings: [...KAFKA_SETTINGS, ...IMPORT_SETTINGS, 'speed', 'json'],
    async run(paths, settings) {
      const { publish } = await import('@kneepoint/collector');
      const input = new TraceInput(paths, settings);
      const { topic, events } = await publish(input.batches(), settings);
      const { malformed } = input.log;
      await print([
        settings.json
          ? JSON.stringify({ topic, events, malformed })
          : `Published ${counted(events, 'event')} to ${topic}; skipped ${counted(malformed, 'malformed record')}.`,
      ]);
      const loss = input.excessiveLoss();
      if (loss) throw loss;
    },
  });

  defineCommand(program, {
    usage: 'ingest',
    description: 'live stage: events to window summaries',
    example: 'ingest --brokers 127.0.0.1:9092 --window 60s --servers cpu=2',
    settings: [...KAFKA_SETTINGS, ...WINDOW_SETTINGS],
    async run(_, settings) {
      if (settings.window === 'all')
        throw new InputError('--window all would never close on a live topic; give a length');
      const { runIngest } = await import('@kneepoint/ingest');
      await runIngest({ ...settings, windows: windowOptions(settings), signal: stopSignal(), log });
    },
  });

  defineCommand(program, {
    usage: 'predictor',
    description: 'live stage: window summaries to InfluxDB',
    example: 'predictor --brokers 127.0.0.1:9092 --influx http://127.0.0.1:8086/kneepoint',
    settings: [...KAFKA_SETTINGS, 'influx'],
    async run(_, { influx, ...settings }) {
      if (!influx) throw new InputError('predictor needs --influx URL/DATABASE');
      const { runPredictor } = await import('@kneepoint/predictor');
      await runPredictor({ ...settings, influx, signal: stopSignal(), log });
    },
  });
}

/** The first SIGINT or SIGTERM asks for a clean stop; a second ends the process at once. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    controller.abort();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return controller.signal;
}
