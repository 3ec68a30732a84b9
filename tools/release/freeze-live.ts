/** The frozen files that come from running the release's live stages. */
import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { startInflux, startKafka, stopService, type Service } from '../services';
import { until, type Build, type Running } from './build';
import { DEPLOYMENTS, PLANNING_FLAGS, inputOf, pathOfStopped, type Deployment, type Stopped } from './deployments';
import { writeFrozen } from './freeze-files';
import { observeLive, type Services } from './observe/services';
import { Cluster, type Commit, type StoredMessage } from './stored-topics';

/** Of the input. The predictor stops first, so that it leaves some of the release's summaries unread. */
const PREDICTED_SHARE = 0.45;
const INGESTED_SHARE = 0.65;

const uniqueName = (): string => `frozen_${randomUUID().replaceAll('-', '')}`;

export async function freezeLive(release: Build, scratch: string): Promise<void> {
  const started: Service[] = [];
  try {
    for (const start of [startKafka, startInflux]) started.push(await start(join(scratch, start.name)));
    const [brokers = '', influx = ''] = started.map(({ address }) => address);
    writeFrozen('live.json', await observeLive(release, { brokers, influx }, uniqueName()));
    for (const deployment of DEPLOYMENTS) {
      const stopped = await runAndStop(release, deployment, { brokers, influx }, uniqueName());
      writeFileSync(pathOfStopped(deployment.name), gzipSync(JSON.stringify(stopped), { level: 9 }));
    }
  } finally {
    await Promise.all(started.map(stopService));
  }
}

/** `name` is for the topics' prefix and the database. */
export async function runAndStop(
  release: Build,
  deployment: Deployment,
  { brokers, influx }: Services,
  name: string,
): Promise<Stopped> {
  const { topic, group } = deployment;
  const cluster = new Cluster(brokers, name);
  const input = inputOf(deployment);
  const predicted = Math.round(PREDICTED_SHARE * input.length);
  const read = Math.round(INGESTED_SHARE * input.length);
  const stages: Running[] = [];
  const start = (...commandArguments: string[]): void => {
    stages.push(release.start([...commandArguments, '--brokers', brokers, '--prefix', name]));
  };
  const startIngest = (flushAfter: string): void => {
    const flags = [...deployment.windowFlags, ...deployment.ingestFlags(name)];
    start('ingest', ...flags, '--checkpoint-every', '300ms', '--flush-after', flushAfter);
  };
  const stopAll = (): Promise<unknown> => Promise.all(stages.splice(0).map((stage) => stage.stop()));

  try {
    await cluster.create(topic, deployment.partitions);
    await cluster.send(topic, input.slice(0, predicted));
    // A silence, so that the checkpoint and the history both know of provisional windows.
    startIngest('1s');
    await until('a checkpoint', () => cluster.hasCaughtUp(group, topic));
    await until('a provisional window', async () => (await cluster.read('windows')).at(-1)?.headers.provisional);
    await stopAll();
    start('predictor', '--influx', new URL(`/${name}`, influx).href, ...PLANNING_FLAGS);
    await until('a history', () => cluster.hasCaughtUp('predictor', 'windows'));
    await stopAll();

    await cluster.send(topic, input.slice(predicted, read));
    startIngest('1h');
    await until('a checkpoint', () => cluster.hasCaughtUp(group, topic));
  } finally {
    await stopAll();
  }

  const commits = [...(await cluster.commitsOf(group, topic)), ...(await cluster.commitsOf('predictor', 'windows'))];
  const topics = {
    windows: await cluster.read('windows'),
    health: await cluster.read('health'),
    checkpoints: withoutSuperseded(await cluster.read('checkpoints'), commits),
  };
  return { read, topics, commits };
}

/** Blanked and not dropped, since a commit names its checkpoint's offsets. */
function withoutSuperseded(chunks: StoredMessage[], commits: Commit[]): StoredMessage[] {
  return chunks.map((chunk) => {
    const [id = ''] = (chunk.key ?? '').split('/');
    return commits.some(({ metadata }) => metadata?.includes(id)) ? chunk : { ...chunk, value: null };
  });
}
