import { analyzeWindow } from '@kneepoint/analysis';
import { bestFill, capacityOf, loadVectors, mostLoad, plan, rankUpgrades } from '@kneepoint/planning';
import { evaluate } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { Windower } from '@kneepoint/windows';
import { describe, expect, test } from 'vitest';
import { fitSystem } from './fit-system';
import { Fleet } from './fleet';

const moore = {
  users: 30,
  thinkTime: 15,
  stations: [
    { name: 'drum', visits: 1, serviceTime: 0.18 },
    { name: 'cpu', visits: 5, serviceTime: 0.1 },
    { name: 'disk', visits: 1.5, serviceTime: 0.15 },
  ],
};
const queue = { arrivalRate: 1, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.1 }] };
const near = (truth, share) => expect.toSatisfy((value) => Math.abs(value / truth - 1) <= share);

function summarize(events, options) {
  const windower = new Windower(options);
  return [...windower.add(events), ...windower.finish()];
}

function basisFrom(events, options) {
  const fleet = new Fleet();
  for (const window of summarize(events, options)) fleet.add(window);
  return fitSystem([...fleet.states().values()]);
}

describe('a what-if', () => {
  const basis = basisFrom(simulate(moore, { interactions: 20_000 }), { length: 600 });
  const withCpu = (change) => moore.stations.map((each) => (each.name === 'cpu' ? { ...each, ...change } : each));

  test.each([
    ['more users', { users: 45 }, { users: 45 }],
    ['less thinking', { thinkTime: 10 }, { thinkTime: 10 }],
    ['more servers', { servers: new Map([['cpu', 2]]) }, { stations: withCpu({ servers: 2 }) }],
    ['a faster station', { speed: new Map([['cpu', 4]]) }, { stations: withCpu({ serviceTime: 0.025 }) }],
  ])('of %s matches a simulation of the changed system', (_, scenario, change) => {
    const [window] = summarize(simulate({ ...moore, ...change }, { interactions: 40_000, seed: 2 }), { length: 'all' });
    expect(plan(basis, scenario).responseTime).toEqual(near(window.responses.mean, 0.08));
  });

  test.each([
    [{ speed: new Map([['gpu', 2]]) }, '"gpu" is not a station; they are "cpu", "disk", "drum"'],
    [{ users: 2, arrivalRate: 1 }, 'not both'],
    [{ mix: new Map([['read', 1]]) }, 'several classes'],
    [{ memory: 2 }, 'no model of memory'],
  ])('that makes no sense is refused: %o', (scenario, message) => {
    expect(() => plan(basis, scenario)).toThrow(message);
  });

  test('says when it is far from what was seen', () => {
    expect(plan(basis, { users: 90 }).warnings).toEqual([expect.stringContaining('3.0 times the heaviest seen')]);
    expect(plan(basis, { users: 33 }).warnings).toEqual([]);
  });

  test('has an interval on the users that meet a target, which holds the true number', () => {
    const { interval } = capacityOf(basis.fit, {}, { seconds: 5.47 });
    expect([interval[0] <= 40, interval[1] >= 40, interval[1] - interval[0] < 8]).toEqual([true, true, true]);
  });
});

describe('the most load within a target', () => {
  test("is 40 users for Moore's response at 40", () => {
    expect([5.46, 5.47].map((seconds) => mostLoad({ model: moore }, {}, { seconds }))).toEqual([39, 40]);
  });

  // In M/M/1 the response is exponential, with a rate of the service rate less the arrival rate.
  test('follows the closed form for one open queue', () => {
    expect(mostLoad({ model: queue }, {}, { seconds: 0.5 })).toBeCloseTo(8, 3);
    expect(mostLoad({ model: queue }, {}, { seconds: 1, percentile: 95 })).toBeCloseTo(10 - Math.log(20), 3);
  });

  test('is 0 if a request alone is too slow, and null if nothing queues', () => {
    expect(mostLoad({ model: moore }, {}, { seconds: 0.9 })).toBe(0);
    const delays = moore.stations.map((each) => ({ ...each, servers: 'infinite' }));
    expect(mostLoad({ model: { ...moore, stations: delays } }, {}, { seconds: 1 })).toBeNull();
  });
});

test('upgrades are ranked by the users they buy, and name the next bottleneck', () => {
  const stations = [...moore.stations.slice(0, 2), { name: 'disk', visits: 2, serviceTime: 0.2 }];
  const [first, second, ...rest] = rankUpgrades({ model: { ...moore, stations } });
  // Kleinrock's N*: think time and all the demands, over the largest demand.
  expect(first).toMatchObject({
    station: 'cpu',
    change: 'servers',
    amount: 2,
    bottleneck: 'disk',
    capacity: expect.closeTo(16.08 / 0.4, 9),
  });
  expect(second).toMatchObject({ station: 'cpu', change: 'speed', gain: expect.closeTo(15.83 / 0.4 - 16.08 / 0.5, 9) });
  expect(rest.every(({ station, gain }) => station !== 'cpu' && gain <= 0)).toBe(true);
});

test("the envelope of periods with Moore's light and heavy behaviour is near his", () => {
  const behaviour = (thinkTime, cpu, disk) => ({
    ...moore,
    thinkTime,
    stations: moore.stations.map((each) => ({ ...each, visits: { cpu, disk, drum: 1 }[each.name] })),
  });
  const tracks = [behaviour(20, 3, 1), behaviour(10, 10, 3.5)].map((model) => {
    const fleet = new Fleet();
    for (const window of summarize(simulate(model, { interactions: 10_000 }), { length: 'all' })) fleet.add(window);
    return fleet.states().get('default');
  });
  const { low, high } = plan({
    fit: { model: { ...moore, users: 40 } },
    notes: [],
    seen: null,
    periods: tracks.flatMap(({ periods }) => periods),
  }).envelope;
  expect([low.responseTime, high.responseTime]).toEqual([near(1.126041, 0.06), near(30.000001, 0.06)]);
});

describe('load vectors', () => {
  const stations = [
    { name: 'cpu', serviceTime: 0.1, servers: 2 },
    { name: 'disk', serviceTime: 0.1 },
  ];
  const users = (name, count, cpu, disk) => ({
    name,
    users: count,
    thinkTime: 2,
    stations: { cpu: { visits: cpu }, disk: { visits: disk } },
  });
  const model = { stations, classes: [users('reader', 1, 1, 8), users('typist', 6, 2, 0.2)] };
  const [window] = summarize(simulate(model, { interactions: 30_000 }), { length: 'all' });
  const { traits } = basisFrom(simulate(model, { interactions: 3000 }), { length: 'all' });

  test("give each user's share of each station, heaviest first, and add up to its utilisation", () => {
    const vectors = loadVectors(window, traits);
    const [reader] = solve(model).classes;
    expect(vectors[0]).toMatchObject({
      job: 'u1',
      load: { cpu: near(reader.stations[0].utilization, 0.06), disk: near(reader.stations[1].utilization, 0.06) },
      unhindered: { disk: near(0.8 / 2.9, 0.06) },
    });
    const total = vectors.reduce((sum, { load }) => sum + load.cpu, 0);
    expect(total).toEqual(near(evaluate(analyzeWindow(window).fit).stations[0].utilization, 0.03));
  });

  const asUsers = (vectors) => vectors.map(([cpu, disk], index) => ({ job: `u${index}`, unhindered: { cpu, disk } }));

  test('best fill the system in a set that taking the heaviest first would miss', () => {
    const fill = bestFill(
      asUsers([
        [0.7, 0.6],
        [0.5, 0.1],
        [0.1, 0.55],
        [0.4, 0.35],
      ]),
    );
    expect(fill).toEqual({ jobs: ['u1', 'u2', 'u3'], load: { cpu: 1, disk: 1 }, exact: true });
  });

  test('of many users come close to filling it, and never overfill it', () => {
    const { load, exact } = bestFill(
      asUsers(Array.from({ length: 200 }, (_, index) => (index < 150 ? [0.07, 0.01] : [0.01, 0.09]))),
    );
    expect([exact, Math.min(load.cpu, load.disk) > 0.92, Math.max(load.cpu, load.disk) <= 1 + 1e-9]).toEqual([
      false,
      true,
      true,
    ]);
  });
});
