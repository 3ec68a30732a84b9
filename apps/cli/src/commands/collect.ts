import { collect, publish } from '@kneepoint/collector';
import { ImportLog } from '@kneepoint/formats';
import { InputError } from '@kneepoint/trace';
import { warningOf } from '@kneepoint/wording';
import type { Command } from 'commander';
import { hostname } from 'node:os';
import { appendTo } from '../output/files';
import { SCHEDULER_SETTINGS } from '../settings/catalogue';
import { KAFKA_SETTINGS, kafkaSettings } from '../settings/connections';
import { defineCommand } from '../settings/define-command';
import { COUNTER_SETTINGS, followCounters } from './collect-counters';
import { HEALTH_SETTINGS, runService } from './service';

const SILENCE_WARNING_MILLISECONDS = 15_000;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

export function addCollectCommand(program: Command): void {
  defineCommand(program, {
    usage: 'collect',
    description: 'trace this Linux host with perf, or follow its counters or a Prometheus, to Kafka or a file',
    example: "collect --tasks '^postgres' --brokers kafka1:9092",
    settings: [
      ...SCHEDULER_SETTINGS,
      'system',
      'output',
      'duration',
      ...COUNTER_SETTINGS,
      ...KAFKA_SETTINGS,
      ...HEALTH_SETTINGS,
    ],
    async run(_, settings) {
      const { tasks, output, duration, system = hostname() } = settings;
      if (duration && 1000 * duration > LONGEST_TIMER_MILLISECONDS)
        throw new InputError('--duration may be up to 24d; leave it out to run until stopped');
      const hasMetrics = Boolean(settings.metrics?.length);
      if (tasks && hasMetrics) throw new InputError('collect takes either --tasks or --metrics; run one for each');
      if (hasMetrics) return followCounters(settings);
      if (!tasks)
        throw new InputError("collect needs --tasks, such as --tasks '^postgres', or --metrics host or a URL");
      const kafka = kafkaSettings(settings);
      await runService('collect', settings, async ({ signal, log, readiness }) => {
        const found = new ImportLog({
          onFinding: (each) => log.warn(warningOf(each)),
          onMalformed: (source, reason) => log.warn('Skipped a line', { source, reason }),
        });
        Object.defineProperty(readiness, 'events', { enumerable: true, get: () => found.events > 0 });
        setTimeout(
          () => found.events > 0 || log.warn('No events yet; check --tasks', { tasks: tasks.source }),
          SILENCE_WARNING_MILLISECONDS,
        );
        const ending = new AbortController();
        signal.addEventListener('abort', () => ending.abort());
        if (duration) setTimeout(() => ending.abort(), 1000 * duration);

        log.info('Tracing', { tasks: tasks.source, system });
        const batches = collect({ ...settings, system, tasks, signal: ending.signal }, found);
        await (output
          ? appendTo(output, batches, (event) => JSON.stringify(event))
          : publish(batches, { ...kafka, isPatient: true, signal, log }));
        log.info('Stopped', { events: found.events });
      });
    },
  });
}
