import { collect, publish } from '@kneepoint/collector';
import { ImportLog, describeFileError } from '@kneepoint/formats';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { warningOf } from '@kneepoint/wording';
import type { Command } from 'commander';
import { open } from 'node:fs/promises';
import { hostname } from 'node:os';
import { print } from '../output/terminal';
import { SCHEDULER_SETTINGS } from '../settings/catalogue';
import { KAFKA_SETTINGS, kafkaSettings } from '../settings/connections';
import { defineCommand } from '../settings/define-command';
import { HEALTH_SETTINGS, runService } from './service';

const SILENCE_WARNING_MILLISECONDS = 15_000;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

export function addCollectCommand(program: Command): void {
  defineCommand(program, {
    usage: 'collect',
    description: 'trace this Linux host with perf, to Kafka or a file',
    example: "collect --tasks '^postgres' --brokers kafka1:9092",
    settings: [...SCHEDULER_SETTINGS, 'system', 'output', 'duration', ...KAFKA_SETTINGS, ...HEALTH_SETTINGS],
    async run(_, settings) {
      const { tasks, output, duration, system = hostname() } = settings;
      if (!tasks) throw new InputError("collect needs --tasks, such as --tasks '^postgres'");
      if (duration && 1000 * duration > LONGEST_TIMER_MILLISECONDS)
        throw new InputError('--duration may be up to 24d; leave it out to run until stopped');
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
        await (output ? appendTo(output, batches) : publish(batches, { ...kafka, isPatient: true, signal, log }));
        log.info('Stopped', { events: found.events });
      });
    },
  });
}

async function appendTo(path: string, batches: AsyncIterable<TraceEvent[]>): Promise<void> {
  const file =
    path === '-'
      ? undefined
      : await open(path, 'a').catch((error: unknown) => Promise.reject(describeFileError(error, path) as Error));
  try {
    for await (const batch of batches) {
      const lines = batch.map((event) => JSON.stringify(event));
      await (file ? file.appendFile(lines.map((line) => `${line}\n`).join('')) : print(lines));
    }
  } finally {
    await file?.close();
  }
}
