/** Times `ingest` on real Kafka beside a consumer that only parses the JSON, and watches its memory. */
import { KafkaConnection, TopicWriter, encodeEvents } from '@kneepoint/kafka';
import { simulate } from '@kneepoint/simulator';
import type { TraceEvent } from '@kneepoint/trace';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { network } from '../accuracy/examples';
import { markdownTable } from '../accuracy/markdown';
import { startKafka, stopService } from '../services';
import { judge } from './judge';
import { median } from './median';
import { watchStage } from './watch-stage';

const LEAST_SHARE_OF_BARE = 0.5;
const MOST_MEMORY_GROWTH = 1.3;
const EVENTS_A_TURN = 500;
const REPEATS = 3;

interface Case {
  label: string;
  events: number;
  systems: number;
  users: number;
  /** One event a message, as a simple producer sends them; otherwise as `publish` does. */
  isUnpacked?: boolean;
}

const CASES: Case[] = [
  { label: 'One system', events: 1e6, systems: 1, users: 60 },
  { label: 'Ten times the events', events: 1e7, systems: 1, users: 60 },
  { label: '1,000 systems', events: 4e6, systems: 1000, users: 2 },
  { label: 'One event a message', events: 5e5, systems: 1, users: 60, isUnpacked: true },
];

async function fill(broker: string, prefix: string, { events, systems, users, isUnpacked }: Case): Promise<void> {
  const writer = await TopicWriter.open(await KafkaConnection.create({ brokers: [broker], prefix }), ['events']);
  const model = { ...network('web-shop'), users };
  const sources = Array.from({ length: systems }, (_, seed) => simulate(model, { seed, system: `host${seed}` }));
  for (let turn = 0; turn < events / EVENTS_A_TURN;) {
    const batch: TraceEvent[] = [];
    for (const last = turn + 10; turn < last; turn++) {
      for (let count = 0; count < EVENTS_A_TURN; count++)
        batch.push(sources[turn % systems]?.next().value as TraceEvent);
    }
    await writer.write('events', isUnpacked ? batch.flatMap((event) => encodeEvents([event])) : encodeEvents(batch));
  }
  await writer.close();
}

const folder = mkdtempSync(join(tmpdir(), 'kneepoint-bench-'));
const kafka = await startKafka(folder);
const [rows, memory]: [(string | number)[][], number[]] = [[], []];
try {
  for (const [index, each] of CASES.entries()) {
    const prefix = `bench${index}`;
    await fill(kafka.address, prefix, each);
    const runs: Record<'bare' | 'ingest' | 'megabytes', number>[] = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const bare = await watchStage([
        '--import',
        'tsx',
        join(import.meta.dirname, 'bare-consumer.ts'),
        kafka.address,
        `${prefix}.events`,
        'lines',
      ]);
      const ingest = await watchStage([
        'dist/kneepoint.cjs',
        'ingest',
        '--brokers',
        kafka.address,
        '--prefix',
        prefix,
        '--group',
        `ingest${repeat}`,
      ]);
      runs.push({
        bare: each.events / bare.seconds,
        ingest: each.events / ingest.seconds,
        megabytes: ingest.megabytes,
      });
    }
    const [bare = NaN, ingest = NaN, megabytes = NaN] = (['bare', 'ingest', 'megabytes'] as const).map((name) =>
      median(runs.map((run) => run[name])),
    );
    const counts = [each.events, bare, ingest].map((count) => Number(count.toPrecision(3)).toLocaleString('en-US'));
    rows.push([
      each.label,
      ...counts,
      (ingest / bare).toFixed(2),
      judge(ingest / bare >= LEAST_SHARE_OF_BARE),
      megabytes.toFixed(0),
    ]);
    memory.push(megabytes);
  }
} finally {
  await stopService(kafka);
  rmSync(folder, { recursive: true, force: true });
}
console.log(
  markdownTable(
    ['Case', 'Events', 'Bare (/s)', 'Ingest (/s)', 'Ratio', `Target: ${LEAST_SHARE_OF_BARE}`, 'Peak memory (MB)'],
    rows,
  ),
);
const growth = (memory[1] ?? NaN) / (memory[0] ?? NaN);
const target = `${MOST_MEMORY_GROWTH}: ${judge(growth <= MOST_MEMORY_GROWTH)}`;
console.log(`\n${markdownTable(['Memory for ten times the events', 'Target'], [[growth.toFixed(2), target]])}`);
