import { findFreePorts } from '@kneepoint/services';
import { simulate } from '@kneepoint/simulator';
import { describe, expect, test } from 'vitest';
import { example, run, runJson, toJsonLines } from '../support/command';
import { services, testDatabase } from '../support/services';

const recording = [example('recordings/postgres-08.perf.txt.gz'), '--tasks', '^postgres'];
const model = (name) => ({ users: 3, thinkTime: 1, stations: [{ name, visits: 1, serviceTime: 0.2 }] });

describe.skipIf(!services)('replay --influx, against real InfluxDB,', () => {
  test("leaves one point a window, at the window's end, however often it is written", async () => {
    const database = testDatabase();
    const replay = () => runJson(['replay', ...recording, '--window', '10s', '--influx', database.target]);
    await replay();
    const results = await replay();
    expect(results).toHaveLength(8);
    expect(await database.rows('kneepoint_system')).toMatchObject(
      results.map((result) => ({
        time: result.end * 1e6,
        system: 'default',
        users: result.users,
        response_observed: result.observed.responseTime,
        response_predicted: result.predicted.responseTime,
        saturation_users: result.saturation.users,
        bottleneck: 'cpu',
      })),
    );
    expect((await database.rows('kneepoint_station')).map((row) => [row.station, row.utilization_observed])).toEqual(
      results.flatMap(({ stations }) => stations.map((station) => [station.name, station.observed.utilization])),
    );
    expect(await database.rows('kneepoint_transition')).toContainEqual(
      expect.objectContaining({ source: 'cpu', target: 'terminal', probability: results[0].transitions.cpu.terminal }),
    );
  });

  test("stores a response curve that runs from no queueing to the bottleneck's asymptote", async () => {
    const database = testDatabase();
    const input = toJsonLines([...simulate(model('cpu'), { interactions: 20_000 })]);
    await runJson(['replay', '-', '--window', 'all', '--influx', database.target], { input });
    const curve = await database.rows('kneepoint_curve');
    expect(curve).toHaveLength(20);
    expect(curve[0]).toMatchObject({ step: '01', users: 1, response_predicted: expect.closeTo(0.2, 2) });
    expect(curve[19]).toMatchObject({ step: '20', users: 20, response_predicted: expect.closeTo(20 * 0.2 - 1, 1) });
  });

  test('leaves out what is unknown, and can stamp a window that ends at time 0', async () => {
    const database = testDatabase();
    const input = 'job,station,kind,arrive,end\nu,terminal,terminal,-3,-1\n';
    await runJson(['replay', '-', '--influx', database.target], { input });
    const [row] = await database.rows('kneepoint_system');
    expect(row).toMatchObject({
      time: 0,
      response_observed: 2,
      modelled: false,
      warnings: expect.stringContaining('too little data'),
    });
    expect(row).not.toHaveProperty('response_predicted');
  });

  test('keeps awkward names as text, and apart', async () => {
    const unchanged = ['a b,c=d', 'say "hi"', "it's", 'C:\\data', 'größe 💾', '100%', '__proto__'];
    const encoded = {
      'end\\': 'end%5C',
      'end%5C': 'end%255C',
      'x\\,y': 'x%5C,y',
      'a\nevil value=1': 'a%0Aevil value=1',
    };
    const database = testDatabase();
    const events = [...unchanged, ...Object.keys(encoded)].flatMap((name) => [
      ...simulate(model(name), { system: name, duration: 50 }),
    ]);
    await runJson(['replay', '-', '--influx', database.target], { input: toJsonLines(events) });

    const stored = [...unchanged, ...Object.values(encoded)].sort();
    const column = async (measurement, name) => (await database.rows(measurement)).map((row) => row[name]).sort();
    expect(await column('kneepoint_system', 'system')).toEqual(stored);
    expect(await column('kneepoint_system', 'bottleneck')).toEqual(stored);
    expect(await column('kneepoint_station', 'station')).toEqual(stored);
    expect(await database.query('SHOW MEASUREMENTS')).not.toContainEqual({ name: 'evil' });
  });

  test('fails if points are refused', async () => {
    const database = testDatabase();
    await database.query(`CREATE DATABASE ${database.name} WITH DURATION 1d`);
    const { status, stderr } = await run(['replay', ...recording, '--influx', database.target]);
    expect(stderr).toContain('beyond retention policy');
    expect(status).toBe(1);
  });
});

test('replay --influx fails if nothing answers, without showing the password', async () => {
  const [port] = await findFreePorts(0);
  const { status, stderr } = await run(['replay', ...recording, '--influx', `http://ops:secret@127.0.0.1:${port}/db`]);
  expect(stderr).toContain(`error: InfluxDB at http://127.0.0.1:${port}/db is unavailable`);
  expect(stderr).not.toContain('secret');
  expect(status).toBe(1);
});
