/** Times `ingest --span-topic` on real Kafka: beside a consumer that only decodes, and in several processes. */
import { KafkaConnection } from '@kneepoint/kafka';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { markdownTable } from '../accuracy/markdown';
import { startKafka, stopService } from '../services';
import { judge } from './judge';
import { RECORDINGS } from './repeated-spans';
import { fillSpanTopic, type SpanTopic } from './span-topics';
import { watchStage, watchStages, type StageCost } from './watch-stage';

const LEAST_SHARE_OF_BARE = 0.5;

/** The most that the busiest of so many processes may take, as a share of what one alone does. */
const SCALING_TARGETS = new Map([
  [2, 0.6],
  [4, 0.35],
]);

/** Among so many, the one that cuts the system's windows has little else to do. Its rate is the limit of one system. */
const PROCESSES_FOR_THE_LIMIT = 8;

interface Case extends Omit<SpanTopic, 'partitions'> {
  label: string;
  flags: string[];
  isScaled?: boolean;
}

const STORE = { recording: RECORDINGS.store, copies: 50, flags: ['--job-attribute', 'http.request.header.x-session'] };
const SHOP = { recording: RECORDINGS.shop, copies: 15, flags: [] };

/** A process takes some seconds to load and compile, whatever its share. Each topic is long enough for that to be little. */
const CASES: Case[] = [
  {
    label: 'Store, protobuf, keyed by trace',
    ...STORE,
    encoding: 'protobuf',
    isByTrace: true,
    spans: 5e6,
    isScaled: true,
  },
  { label: 'Store, protobuf, not keyed', ...STORE, encoding: 'protobuf', isByTrace: false, spans: 5e6, isScaled: true },
  { label: 'Shop, JSON, keyed by trace', ...SHOP, encoding: 'JSON', isByTrace: true, spans: 4e6 },
  { label: 'Shop, JSON, not keyed', ...SHOP, encoding: 'JSON', isByTrace: false, spans: 4e6 },
];

const folder = mkdtempSync(join(tmpdir(), 'kneepoint-bench-'));
const kafka = await startKafka(folder);
const connection = await KafkaConnection.create({ brokers: [kafka.address], prefix: 'spans' });

async function secondsOfBare(topic: string, { encoding }: Case): Promise<number> {
  const script = join(import.meta.dirname, 'bare-consumer.ts');
  const { seconds } = await watchStage(['--import', 'tsx', script, kafka.address, topic, encoding]);
  return seconds;
}

/** It fails unless every span was assembled in time, so that no figure comes from work left undone. */
async function ingest(
  topic: string,
  { flags }: Case,
  processes: number,
): Promise<{ costs: StageCost[]; windows: number }> {
  const prefix = `${topic}-by-${processes}`;
  const command = [
    'dist/kneepoint.cjs',
    'ingest',
    '--brokers',
    kafka.address,
    '--prefix',
    prefix,
    '--span-topic',
    topic,
  ];
  const costs = await watchStages(Array.from({ length: processes }, () => [...command, ...flags]));
  const loss = costs.flatMap(({ log }) => log.split('\n')).find((line) => /"error"|\blate\b|\bearly\b/.test(line));
  if (loss) throw new Error(`Spans were lost: ${loss}`);
  const [sent] = await connection.withAdmin((admin) => admin.fetchTopicOffsets(`${prefix}.windows`));
  await deleteTopics(prefix);
  return { costs, windows: Number(sent?.high) };
}

/** Each run leaves gigabytes. */
async function deleteTopics(prefix: string): Promise<void> {
  await connection.withAdmin(async (admin) => {
    const topics = (await admin.listTopics()).filter((name) => name.startsWith(prefix));
    if (topics.length > 0) await admin.deleteTopics({ topics });
  });
}

function judgeShare(share: number, target: number | undefined): string {
  const percent = `${(100 * share).toFixed(0)}%`;
  return target === undefined ? percent : `${percent}, of at most ${100 * target}%: ${judge(share <= target)}`;
}

const rounded = (count: number): string => Number(count.toPrecision(3)).toLocaleString('en-US');
const rates: string[][] = [];
const scaling: string[][] = [];
try {
  for (const [index, each] of CASES.entries()) {
    await deleteTopics('spans');
    const topic = `spans${index}`;
    const spans = await fillSpanTopic(kafka.address, topic, { ...each, partitions: 12 });
    const bareBefore = await secondsOfBare(topic, each);
    const { costs, windows } = await ingest(topic, each, 1);
    // The topic may still have been going to disk, and a slow bare consumer would flatter the ratio.
    const bareSeconds = Math.min(bareBefore, await secondsOfBare(topic, each));
    const { seconds = NaN, processorSeconds: alone = NaN, megabytes = NaN } = costs[0] ?? {};
    const ratio = bareSeconds / seconds;
    const counts = [spans, spans / bareSeconds, spans / seconds].map(rounded);
    rates.push([
      each.label,
      ...counts,
      `${ratio.toFixed(2)}: ${judge(ratio >= LEAST_SHARE_OF_BARE)}`,
      megabytes.toFixed(0),
    ]);

    if (!each.isScaled) continue;
    scaling.push([each.label, '1', alone.toFixed(1), rounded(spans / alone), '']);
    for (const processes of [...SCALING_TARGETS.keys(), PROCESSES_FOR_THE_LIMIT]) {
      const shared = await ingest(topic, each, processes);
      if (shared.windows !== windows)
        throw new Error(`${processes} processes sent ${shared.windows} windows, and one sent ${windows}`);
      const times = shared.costs.map(({ processorSeconds }) => processorSeconds).sort((left, right) => right - left);
      const busiest = Math.max(...times);
      const listed = times.map((time) => time.toFixed(1)).join(', ');
      const verdict = judgeShare(busiest / alone, SCALING_TARGETS.get(processes));
      scaling.push([each.label, String(processes), listed, rounded(spans / busiest), verdict]);
    }
  }
} finally {
  await stopService(kafka);
  rmSync(folder, { recursive: true, force: true });
}
const leastRatio = `Ratio, at least ${LEAST_SHARE_OF_BARE}`;
console.log(markdownTable(['Topic', 'Spans', 'Bare (/s)', 'Ingest (/s)', leastRatio, 'Peak memory (MB)'], rates));
const costHeadings = ['Processor time of each (s)', 'Spans for a second of the busiest', 'Busiest, beside one alone'];
console.log(`\n${markdownTable(['Topic', 'Processes', ...costHeadings], scaling)}`);
