/**
 * Predicts each stack's limit from a light load, commits the prediction, and only then measures the limit.
 *
 *   main.ts prepare FOLDER [STACK...]    installs them in a new folder that every user can reach
 *   main.ts rehearse FOLDER [STACK...]   a short run that writes only to that folder
 *   main.ts record FOLDER [STACK...]     200 s a stack, into examples/recordings
 *
 * Needs root, a build and two idle cores. Pin this command to core 0. From Debian 12 it needs wordpress,
 * wordpress-theme-twentytwentythree, php-fpm, php-mysql, nginx-light, mariadb-server, redmine, redmine-pgsql, puma,
 * haproxy, postgresql, prometheus, and prometheus-node-exporter, -process-exporter and -nginx-exporter.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Plan } from '@kneepoint/planning';
import { run } from '../../services/processes';
import { Load, type Spell } from './load';
import { redmine } from './redmine';
import { Servers, type Stack } from './stack';
import { watch } from './watch';
import { wordpress } from './wordpress';

const RECORDINGS = 'examples/recordings';

/** In seconds, but for the rounds. */
const RECORDING = { warming: 20, recorded: 60, rounds: 3, saturating: 20, light: 15 };
const REHEARSAL = { warming: 8, recorded: 20, rounds: 1, saturating: 1, light: 1 };

function writeJson(path: string, value: object): void {
  const text = JSON.stringify(value, undefined, 2);
  writeFileSync(path, `${text}\n`);
  console.log(path, text);
}

function predict({ name }: Stack, metrics: string): object {
  const configuration = join(RECORDINGS, `${name}.config.json`);
  const command = ['dist/kneepoint.cjs', 'predict', '--metrics', metrics, '--config', configuration, '--json'];
  const { saturation, intervals, findings } = JSON.parse(run(process.execPath, command)) as Plan;
  const [least, most] = intervals.saturationThroughput ?? [];
  return {
    bottleneck: saturation.bottleneck,
    throughput: saturation.throughput,
    interval: { least, most },
    confidence: saturation.confidence,
    findings: findings.map(({ code }) => code).join(' '),
  };
}

function commit(paths: string[], subject: string, body: string): void {
  run('git', ['add', ...paths]);
  run('git', ['commit', '--message', subject, '--message', body, ...paths]);
}

async function record(stack: Stack, servers: Servers, isRehearsal: boolean): Promise<void> {
  const times = isRehearsal ? REHEARSAL : RECORDING;
  const output = (ending: string): string => join(isRehearsal ? servers.folder : RECORDINGS, `${stack.name}.${ending}`);
  const ports = await stack.start(servers);
  const samples = await watch(stack, servers, ports);
  const load = new Load(stack, ports.site);

  // Warming is light too, so that the limit has not been seen when it is predicted.
  await load.light(times.warming);
  const spells: Spell[] = [await load.light(times.recorded)];
  const metrics = output('prometheus.json.gz');
  writeFileSync(metrics, gzipSync(await samples(times.recorded), { level: 9 }));
  const prediction = output('prediction.json');
  writeJson(prediction, predict(stack, metrics));
  if (!isRehearsal) {
    const reason = 'The limit is measured only after this commit, so that it cannot shape the prediction.';
    commit([metrics, prediction], `Predict the limit of ${stack.name} from a light load`, reason);
  }

  for (let round = 0; round < times.rounds; round++) {
    spells.push(await load.saturating(times.saturating));
    spells.push(await load.light(times.light));
  }
  const measurement = output('measurement.json');
  writeJson(measurement, spells);
  if (!isRehearsal) {
    const reason = "Saturating and light spells take turns, so that drift in the machine's speed shows.";
    commit([measurement], `Measure the limit of ${stack.name}`, reason);
  }
}

const [action = '', folder, ...names] = process.argv.slice(2);
const stacks = [wordpress, redmine].filter(({ name }) => names.length === 0 || names.includes(name));
if (!folder || !['prepare', 'rehearse', 'record'].includes(action) || stacks.length < names.length)
  throw new Error('usage: prepare|rehearse|record FOLDER [wordpress] [redmine]');

for (const stack of stacks) {
  const servers = new Servers(resolve(folder, stack.name));
  mkdirSync(servers.folder, { recursive: true });
  // The servers would outlive this process.
  const interrupt = (): void => void servers.stop().finally(() => process.exit(1));
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    await (action === 'prepare' ? stack.prepare(servers) : record(stack, servers, action === 'rehearse'));
  } finally {
    await servers.stop();
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
