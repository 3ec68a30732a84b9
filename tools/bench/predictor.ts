/** Times `predictor` on real Kafka and InfluxDB, with 10,000 systems whose histories are full. */
import { MOST_BYTES_A_SECOND, PackedHistories, SavedFleet, SavingPace } from '@kneepoint/history-store';
import { CheckpointStore, KafkaConnection, TopicWriter, consume, encodeSummary } from '@kneepoint/kafka';
import { sum } from '@kneepoint/solver';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { markdownTable } from '../accuracy/markdown';
import { startInflux, startKafka, stopService, type Service } from '../services';
import { fullHistories } from './full-history';
import { judge } from './judge';
import { ORDINARY_SYSTEMS, WINDOW } from './ordinary-systems';
import { RunningStage } from './running-stage';

const SYSTEMS = 10_000;

const OF_EACH_KIND = SYSTEMS / ORDINARY_SYSTEMS.length;

const PREFIX = 'bench';

const nameOf = (kind: number, index: number): string => `system-${kind}-${String(index).padStart(5, '0')}`;

/** Each kind has a partition of its own. */
const kinds = ORDINARY_SYSTEMS.map((system, kind) => {
  const histories = fullHistories(system, nameOf(kind, 0));
  const members = Array.from({ length: OF_EACH_KIND / histories.length }, (_, round) =>
    histories.map((history, turn) => ({ name: nameOf(kind, round * histories.length + turn), history })),
  );
  return { label: system.label, members: members.flat() };
});

/** As the predictor's group, so that it begins from them. */
async function saveHistories(connection: KafkaConnection): Promise<void> {
  const done = new AbortController();
  await consume(connection, {
    topics: ['windows'],
    writes: ['checkpoints'],
    group: 'predictor',
    sessionTimeout: 60,
    signal: done.signal,
    onAssigned: (partitions) => partitions && done.abort(),
    async createWorker(assignment) {
      const histories = new PackedHistories();
      const members = kinds[assignment.partition]?.members ?? [];
      for (const { name, history } of members) histories.restoreBytes(name, history.of(name));
      const saved = new SavedFleet(
        assignment,
        new CheckpointStore(connection, assignment.writer),
        histories,
        new SavingPace(),
      );
      saved.storedUntil(0n);
      await saved.save();
      return { handle: () => Promise.resolve() };
    },
  });
}

/** A full history shows in the weeks ahead, which are foreseen only from one. */
async function untilStored(influx: Service, system: string, end: number, stage: RunningStage): Promise<void> {
  const query = new URLSearchParams({
    db: PREFIX,
    q: `SELECT peak FROM kneepoint_ahead WHERE "system" = '${system}' AND time = ${end}s`,
  });
  while (!(await (await fetch(`${influx.address}/query?${query.toString()}`)).text()).includes('"values"')) {
    stage.checkSound();
    await sleep(250);
  }
}

async function run(kafka: Service, influx: Service): Promise<string> {
  const connection = await KafkaConnection.create({
    brokers: [kafka.address],
    prefix: PREFIX,
    partitions: kinds.length,
  });
  await saveHistories(connection);
  const writer = await TopicWriter.open(connection, ['windows']);
  const stage = new RunningStage([
    'predictor',
    '--brokers',
    kafka.address,
    '--prefix',
    PREFIX,
    '--influx',
    `${influx.address}/${PREFIX}`,
  ]);
  try {
    const restoring = await stage.costOf(() => stage.untilLogged('Reading'));
    const send = async (partition: number, minute: number): Promise<void> => {
      const members = kinds[partition]?.members ?? [];
      const windows = members.map(({ name, history }) => history.next(name, minute));
      await writer.write(
        'windows',
        windows.map((window) => ({ ...encodeSummary(window), partition })),
      );
      const last = windows.at(-1);
      if (last) await untilStored(influx, last.system, last.end, stage);
    };
    // The code is still being compiled in the first minute.
    for (const partition of kinds.keys()) await send(partition, 0);

    const rounds: { label: string; each: number; bytes: number }[] = [];
    for (const [partition, { label, members }] of kinds.entries()) {
      const { processorSeconds } = await stage.costOf(() => send(partition, 1));
      const bytes = sum(members, ({ name, history }) => history.of(name).length) / members.length;
      rounds.push({ label, each: processorSeconds / members.length, bytes });
    }
    const saving = await stage.costOf(() => stage.stop());

    const mean = (figure: 'each' | 'bytes'): number => sum(rounds, (round) => round[figure]) / rounds.length;
    const savedEvery = (SYSTEMS * mean('bytes')) / MOST_BYTES_A_SECOND;
    const all = { label: 'All four', each: mean('each'), bytes: mean('bytes') };
    const rows = [...rounds, all].map(({ label, each, bytes }) => {
      const share = (SYSTEMS * each) / WINDOW + saving.processorSeconds / savedEvery;
      return [
        label,
        (bytes / 1000).toFixed(0),
        (1000 * each).toFixed(1),
        `${(100 * share).toFixed(0)}%: ${judge(share < 1)}`,
      ];
    });
    const whole = [saving.megabytes, restoring.seconds, saving.seconds, savedEvery].map((figure) => figure.toFixed(0));
    return [
      markdownTable(['Systems', 'A history (kB)', 'A window (ms)', 'Of one core for 10,000, under 100%'], rows),
      markdownTable(['Peak memory (MB)', 'Restoring (s)', 'Saving (s)', 'Saved every (s)'], [whole]),
    ].join('\n\n');
  } finally {
    stage.kill();
    await writer.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'kneepoint-bench-'));
const services: Service[] = [];
try {
  const kafka = await startKafka(join(folder, 'kafka'));
  services.push(kafka);
  const influx = await startInflux(join(folder, 'influx'));
  services.push(influx);
  console.log(await run(kafka, influx));
} finally {
  for (const service of services) await stopService(service);
  rmSync(folder, { recursive: true, force: true });
}
