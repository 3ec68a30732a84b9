import { simulate } from '@kneepoint/simulator';
import { describe, expect, test } from 'vitest';
import { findFreePorts } from '@kneepoint/services';
import { run, runJson, start, toJsonLines } from '../support/command';
import { serve, standIn } from '../support/influx-stand-in';
import {
  PROMPT,
  eventually,
  expectEqualToReplay,
  logOf,
  services,
  testDatabase,
  testTopics,
} from '../support/services';

const model = { users: 6, thinkTime: 0.5, stations: [{ name: 'cpu', visits: 2, serviceTime: 0.03 }] };
const BEGINNING = 1_700_000_000;
const WINDOW = ['--window', '10s'];

function eventsFrom(beginning, system = 'web', duration = 228) {
  return [...simulate(model, { system, duration })].map((event) => ({
    ...event,
    arrive: event.arrive + beginning,
    start: event.start && event.start + beginning,
    end: event.end + beginning,
  }));
}

const input = toJsonLines(eventsFrom(BEGINNING));
const replayInto = ({ target }, given = input) => run(['replay', '-', ...WINDOW, '--influx', target], { input: given });
const systemPoints = ({ stored }) => [...stored.keys()].filter((key) => key.startsWith('kneepoint_system,')).sort();
const ALL_WINDOWS = Array.from(
  { length: 23 },
  (_, index) => `kneepoint_system,system=web ${BEGINNING + 10 * (index + 1)}000000000`,
);
const isFirstStation = (line) => line.startsWith('kneepoint_station,') && line.includes(` ${BEGINNING + 10}000`);

describe.each([2, 3])('replay, against the answers of InfluxDB %i,', (version) => {
  test('stores each window at its time, in requests as short as the server wants', async () => {
    const server = await standIn(version, { longest: 20_000 });
    expect(await replayInto(server)).toMatchObject({ status: 0 });
    expect(systemPoints(server)).toEqual(ALL_WINDOWS);
  });

  test.each(['isBad', 'isDropped'])('loses only the line that %s, and fails at the end', async (fault) => {
    const sound = await standIn(version);
    const faulty = await standIn(version, { [fault]: isFirstStation });
    await replayInto(sound);
    expect(await replayInto(faulty)).toMatchObject({ status: 1, stderr: expect.stringContaining('rejected 1 point,') });
    expect([...faulty.stored.values()].sort()).toEqual(
      [...sound.stored.values()].filter((line) => !isFirstStation(line)).sort(),
    );
  });
});

describe.skipIf(!services)('against real InfluxDB,', () => {
  test('replay stores the windows that follow those beyond its retention, or at a time that it cannot hold', async () => {
    const database = testDatabase();
    await database.query(`CREATE DATABASE ${database.name} WITH DURATION 1d`);
    const lately = 10 * Math.floor(Date.now() / 10_000) - 600;
    const events = [...eventsFrom(BEGINNING, 'old'), ...eventsFrom(1e10, 'far', 18), ...eventsFrom(lately)];
    expect(await replayInto(database, toJsonLines(events))).toMatchObject({ status: 1 });
    expect((await database.rows('kneepoint_system')).map(({ system }) => system)).toEqual(Array(23).fill('web'));
  });

  test('replay loses only the points whose field has another type there', async () => {
    const database = testDatabase();
    await database.query(`CREATE DATABASE ${database.name}`);
    await database.write([`kneepoint_station,system=other visits="text" ${BEGINNING}000000000`]);
    const { status, stderr } = await replayInto(database);
    expect(stderr).toMatch(/rejected 23 points.*field type conflict/);
    expect(status).toBe(1);
    expect(await database.rows('kneepoint_system')).toHaveLength(23);
  });

  async function topicsWithWindows() {
    const topics = await testTopics({ partitions: 1 });
    await runJson(['publish', '-', ...topics.flags], { input });
    start(['ingest', ...topics.flags, ...PROMPT, ...WINDOW]);
    await eventually(() => topics.size('windows')).toBe(23);
    return topics;
  }

  test('the predictor keeps its place while a server refuses everything, and a good one then gets every window', async () => {
    const topics = await topicsWithWindows();
    const refusing = await serve(() => [400, 'Client sent an HTTP request to an HTTPS server.\n']);
    const [port] = await findFreePorts(0);
    const first = start(['predictor', ...topics.flags, '--influx', `${refusing}/db`, '--health-port', String(port)]);
    await eventually(() => first.output.stderr).toMatch(/(?:Retrying.*to an HTTPS server[^]*){2}/);
    expect((await fetch(`http://127.0.0.1:${port}/readyz`)).status).toBe(503);
    expect(await first.stop()).toMatchObject({ status: 0 });

    const database = testDatabase();
    start(['predictor', ...topics.flags, '--influx', database.target]);
    await expectEqualToReplay(database, ['-', ...WINDOW], { input });
    expect(await database.rows('kneepoint_system')).toHaveLength(23);
  });

  test("the predictor goes on past InfluxDB 2's partial write, and counts what was dropped", async () => {
    const topics = await topicsWithWindows();
    const server = await standIn(2, { isDropped: isFirstStation });
    const predictor = start(['predictor', ...topics.flags, '--influx', server.target]);
    await topics.predicted();
    expect(systemPoints(server)).toEqual(ALL_WINDOWS);
    expect(logOf(await predictor.stop()).at(-1)).toMatchObject({ message: 'Stopped', windows: 23, rejectedPoints: 1 });
  });
});
