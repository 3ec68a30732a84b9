/** Today's stages take over from the release's, whose topics and commits are loaded from test/release/frozen. */
import {
  Cluster,
  DEPLOYMENTS,
  PLANNING_FLAGS,
  breaksOf,
  differencesOf,
  inputOf,
  observeLive,
  readStopped,
  textOf,
} from '@kneepoint/release';
import { describe, expect, test } from 'vitest';
import { frozen, today } from '../release/support';
import { runJson, start } from '../support/command';
import { PROMPT, eventually, logOf, services, testDatabase, testTopics } from '../support/services';

const released = frozen('live.json');

const SERIES = released.series.map((line) => line.split(' ')).filter(([name]) => name !== 'kneepoint_stage');
const MEASUREMENTS = new Set(SERIES.map(([measurement]) => measurement));

function namesOf(wantedMeasurement, wantedKind) {
  const found = SERIES.filter(([measurement, kind]) => measurement === wantedMeasurement && kind === wantedKind);
  return found.map(([, , name]) => name);
}

/** With the release's fields only, since a later one may need evidence that the release did not keep. */
async function pointsAfter(database, time) {
  const points = {};
  for (const measurement of MEASUREMENTS) {
    for (const row of await database.query(`SELECT * FROM ${measurement} WHERE time > ${time}u`)) {
      const tags = namesOf(measurement, 'tag').map((name) => row[name]);
      const fields = namesOf(measurement, 'field').map((name) => [name, row[name] ?? null]);
      points[[measurement, ...tags, row.time].join(' ')] = Object.fromEntries(fields);
    }
  }
  return points;
}

/** Puts Kafka as the release left it. What had been read is deleted, so that only a checkpoint can tell of it. */
async function load(cluster, { topic, group, partitions }, { read, topics, commits }) {
  await Promise.all([cluster.create(topic, partitions), ...Object.keys(topics).map((name) => cluster.create(name))]);
  const blank = (_, index) => ({ key: null, value: '', headers: {}, partition: index % partitions });
  await cluster.send(topic, Array.from({ length: read }, blank));
  for (const [name, messages] of Object.entries(topics)) await cluster.send(name, messages);
  for (const name of [group, 'predictor']) {
    const ofGroup = commits.filter((commit) => commit.group === name);
    await cluster.commit(name, ofGroup);
    await cluster.withAdmin(async (admin) => {
      const deletion = { topic: cluster.nameOf(ofGroup[0].topic), partitions: ofGroup };
      // kafkajs deletes only from a topic that it has looked up.
      await admin.fetchTopicOffsets(deletion.topic);
      await admin.deleteTopicRecords(deletion);
    });
  }
}

/** In microseconds: the end of the last window that the release's predictor stored for good. */
function settledUntil({ topics, commits }) {
  const { offset } = commits.find(({ group }) => group === 'predictor');
  const settled = topics.windows.slice(0, Number(offset)).filter(({ headers }) => !headers.provisional);
  return 1e6 * JSON.parse(textOf(settled.at(-1))).end;
}

describe.skipIf(!services)('an upgrade from the release', () => {
  test.each(DEPLOYMENTS)('loses no window of $name', async (deployment) => {
    const { prefix, flags } = await testTopics();
    const cluster = new Cluster(services.brokers, prefix);
    const stopped = readStopped(deployment.name);
    const input = inputOf(deployment);
    await load(cluster, deployment, stopped);
    await cluster.send(deployment.topic, input.slice(stopped.read));

    const live = testDatabase();
    const stages = [
      start(['ingest', ...flags, ...PROMPT, ...deployment.windowFlags, ...deployment.ingestFlags(prefix)]),
      start(['predictor', ...flags, ...PLANNING_FLAGS, '--influx', live.target]),
    ];

    const replayed = testDatabase();
    await runJson(['replay', '-', ...deployment.windowFlags, ...PLANNING_FLAGS, '--influx', replayed.target], {
      input: input.map(textOf).join('\n'),
    });
    const expected = await pointsAfter(replayed, settledUntil(stopped));
    const keys = Object.keys(expected).sort();
    expect(keys.filter((key) => key.startsWith('kneepoint_system')).length).toBeGreaterThan(4);
    await eventually(async () => {
      const points = await pointsAfter(live, 0);
      return { keys: Object.keys(points).sort(), differences: differencesOf(expected, points) };
    }).toEqual({ keys, differences: [] });

    const outputs = await Promise.all(stages.map((stage) => stage.stop()));
    expect(outputs.map(({ status }) => status)).toEqual([0, 0]);
    expect(outputs.flatMap(logOf).filter(({ level }) => level === 'error')).toEqual([]);
    expect(await cluster.size('dead-letter')).toBe(0);
  });

  test("keeps InfluxDB's series, the health routes and what publish prints", async () => {
    const { prefix } = await testTopics();
    const { series, routes, publish } = await observeLive(today, services, prefix, testDatabase().name);
    expect(released.series.filter((line) => !series.includes(line))).toEqual([]);
    expect(breaksOf(released.publish, publish)).toEqual([]);
    for (const [route, { shape, ...heading }] of Object.entries(released.routes)) {
      expect(routes[route], route).toMatchObject(heading);
      expect(breaksOf(shape, routes[route].shape), route).toEqual([]);
    }
  });
});
