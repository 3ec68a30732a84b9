import { simulate } from '@kneepoint/simulator';
import { expect, test } from 'vitest';
import { runJson, start, toJsonLines } from '../support/command';
import { ask, meeting, provisioned } from '../support/grafana';
import { PROMPT, eventually, services, testDatabase, testTopics } from '../support/services';

const [fleet, system, pipeline] = ['fleet', 'system', 'pipeline'].map((name) =>
  provisioned(`dashboards/kneepoint/${name}.json`),
);

/** Each system saturates at 11 users, or 101 with the longer think time. The keys are their names, and `stored` is how InfluxDB holds those. */
const SYSTEMS = {
  'shop, "main" site': { users: 10 },
  "ops' C:\\data/x.*": { users: 3 },
  'two\nlines\\': { users: 4, stored: 'two%0Alines%5C' },
  '10.0.0.1 (eu/west)': { users: 6 },
  'slow network': { users: 2, untraced: 0.5 },
  'gone quiet': { users: 5, endedAgo: 2400 },
  growing: { users: 25, thinkTime: 10, ramp: 3 },
  sparse: { users: 1, thinkTime: 30 },
};
const storedName = (name) => SYSTEMS[name].stored ?? name;

test.skipIf(!services)('every panel and alert finds its rows in real InfluxDB, whatever the names', async () => {
  const [topics, database, now] = [await testTopics(), testDatabase(), Date.now() / 1000];
  const events = Object.entries(SYSTEMS).flatMap(
    ([name, { users, thinkTime = 1, untraced = 0, endedAgo = 120, ramp }]) => {
      const model = {
        users,
        thinkTime,
        stations: [
          { name: 'disk "0", a\\b', visits: 1, serviceTime: 0.1 },
          ...(untraced ? [{ name: 'hidden', visits: 1, serviceTime: untraced, servers: 'infinite' }] : []),
        ],
      };
      const offset = 60 * Math.floor((now - endedAgo) / 60) - 599;
      return [...simulate(model, { system: name, duration: 598, ramp })]
        .filter(({ station }) => station !== 'hidden')
        .map((event) => ({
          ...event,
          arrive: event.arrive + offset,
          start: event.start && event.start + offset,
          end: event.end + offset,
          calls: { station: 'disk "0", a\\b', operation: 'read', from: 0, to: event.end - event.arrive },
          ...(event.kind === 'terminal' && { spanCount: 2, spanFlaws: untraced ? { orphans: 1 } : undefined }),
        }));
    },
  );
  await runJson(['publish', '-', ...topics.flags], { input: toJsonLines(events) });
  const ingest = start(['ingest', ...topics.flags, ...PROMPT]);
  start(['predictor', '--target', '2s', ...topics.flags, '--influx', database.target]);
  const replayed = await runJson(['replay', '-'], { input: toJsonLines(events) });
  await eventually(async () => (await database.rows('kneepoint_system')).length).toBe(replayed.length);
  await ingest.stop();
  await eventually(() => database.rows('kneepoint_stage')).toContainEqual(expect.objectContaining({ stage: 'ingest' }));

  const panelsOf = async (dashboard, name) => {
    const rows = {};
    for (const { title, targets } of dashboard.panels) {
      rows[title] = await ask(database, targets[0].query, { name });
      const isEmptyByRight = title === 'Time until saturation' && name !== 'growing';
      expect(rows[title].length === 0, title).toBe(isEmptyByRight);
      // A window of under 200 interactions has no predicted percentiles.
      const isDue = ([column]) => !/^p\d+ predicted$/.test(column);
      const cells = rows[title].flatMap((row) => Object.entries(row).filter(isDue));
      expect(
        cells.map(([, value]) => value),
        title,
      ).not.toContain(null);
    }
    return rows;
  };

  const modelled = Object.keys(SYSTEMS).filter((name) => name !== 'sparse');
  const overview = await panelsOf(fleet);
  const ranked = overview['Least headroom first']
    .sort((left, right) => right['load %'] - left['load %'])
    .map((row) => row.system);
  const isPlain = (name) => name !== 'growing' && name !== 'slow network';
  expect(ranked.filter(isPlain)).toEqual(
    modelled
      .filter(isPlain)
      .toSorted((left, right) => SYSTEMS[right].users - SYSTEMS[left].users)
      .map(storedName),
  );
  // Were its untraced half second one queue, it would saturate near 1.6 / 0.5 users, and not at 16.
  const doubtful = overview['Least headroom first'].find((row) => row.system === 'slow network');
  expect(doubtful.confidence).toBe('low');
  expect(doubtful['low end']).toBeLessThan(4);
  expect(doubtful['load %']).toBeCloseTo((100 * doubtful.users) / doubtful['low end']);
  expect(overview['Windows without a model']).toMatchObject([
    { system: 'sparse', warnings: expect.stringContaining('No prediction') },
  ]);
  expect((await ask(database, system.templating.list[0].query)).map(({ value }) => value)).toEqual(
    Object.keys(SYSTEMS).map(storedName).sort(),
  );

  for (const name of modelled) {
    const [panels, windows] = [
      await panelsOf(system, storedName(name)),
      replayed.filter((result) => result.system === name),
    ];
    const pairs = (rows) => rows.map(({ observed, predicted }) => [observed, predicted]);
    const expected = (of, figure) =>
      windows.map((window) => [of(window).observed[figure], of(window).predicted[figure]]);
    expect(panels.Now).toMatchObject([
      { system: storedName(name), saturation: windows.at(-1).saturation.users, bottleneck: 'disk "0", a\\b' },
    ]);
    expect(panels['Users against the saturation point'].map((row) => row.users)).toEqual(
      windows.map((window) => window.users),
    );
    expect(pairs(panels['Response time'])).toEqual(expected((window) => window, 'responseTime'));
    expect(panels['Response percentiles'].map((row) => [row['p95 observed'], row['p95 predicted']])).toEqual(
      windows.map(({ observed, percentiles }) => [observed.percentiles.p95, percentiles?.p95 ?? null]),
    );
    expect(pairs(panels.Throughput)).toEqual(expected((window) => window, 'throughput'));
    expect(pairs(panels.Utilisation)).toEqual(expected((window) => window.stations[0], 'utilization'));
    expect(pairs(panels['Queue length'])).toEqual(expected((window) => window.stations[0], 'queueLength'));
    // One disk of 0.1 s keeps any of these crowds well within the target, and there can be no fewer.
    expect(panels['What to buy']).toMatchObject([{ station: 'disk "0", a\\b', 'servers now': 1, 'servers needed': 1 }]);
    const paths = panels['Where a response’s time goes'].map((row) => row['on the path']);
    expect(paths).toEqual(windows.map(({ observed }) => expect.closeTo(observed.responseTime, 6)));
    expect(panels['Model error']).toHaveLength(windows.length);
    const users = panels['Response curve'].map((row) => row.load);
    expect(users).toEqual([...new Set(users)].sort((left, right) => left - right));
    expect(users).toHaveLength(20);
  }
  const health = await panelsOf(pipeline);
  expect(health.Lag).toContainEqual(expect.objectContaining({ stage: 'ingest', partition: '0', lag: 0 }));
  const traces = events.filter(({ spanFlaws }) => spanFlaws).length;
  expect(health['Systems whose spans are in doubt']).toMatchObject([
    { system: 'slow network', spans: 2 * traces, 'no parent': traces },
  ]);
  expect(doubtful.warnings).toContain('The parent is missing');

  const firing = {};
  for (const rule of provisioned('alerting/kneepoint.yaml').groups[0].rules)
    firing[rule.title] = await meeting(database, rule);
  expect(firing).toEqual({
    'Low headroom': ['shop, "main" site'],
    'Saturation ahead': ['growing'],
    'The model no longer fits': ['slow network'],
    'No data': ['gone quiet'],
  });
});
