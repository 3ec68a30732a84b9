import { describe, expect, test } from 'vitest';
import { solve } from '../index';
import { example, expectDigits, expectRelative } from '../testing/examples';

const base = example('moore-base');
const open = (arrivalRate, more = {}) => ({ arrivalRate, stations: base.stations, ...more });
const once = (station) => [{ name: 'cpu', visits: 1, serviceTime: 1, ...station }];
const all = (limit) => [{ name: 'memory', limit, stations: ['drum', 'cpu', 'disk'] }];

describe('an open network', () => {
  test("gives Kleinrock's message delay, the sum over lines of flow / (capacity - flow), over the traffic", () => {
    const queued = 36 / (50 - 36) + 24 / (50 - 24) + 51 / (100 - 51);
    expectRelative(solve(example('kleinrock-messages')).responseTime, (queued + 51 * 0.015) / 60);
  });

  test.each([
    [
      5,
      'arrivalRate: overloaded, with "cpu" at 250% and "disk" at 112.5% of capacity; arrivals must fall below 40% of this rate',
    ],
    [2, '"cpu" at 100% of capacity'],
  ])('says what %f arrivals a second overload, and by how much', (rate, message) => {
    expect(() => solve(open(rate))).toThrow(message);
    expect(() => solve(open(rate, { method: 'allen-cunneen' }))).toThrow(message);
  });

  test('saturates at an arrival rate', () => {
    expect(solve(open(1))).toMatchObject({
      users: null,
      saturation: { users: null, bottleneck: 'cpu', throughput: 2 },
    });
  });
});

test('as users grow, every queue but the bottleneck tends to its limiting distribution, here geometric', () => {
  const [drum, cpu] = solve({ ...base, users: 300 }, { distributions: true }).stations;
  for (const jobs of [0, 1, 5]) {
    expectRelative(drum.limitingDistribution[jobs], 0.64 * 0.36 ** jobs);
    expectRelative(drum.distribution[jobs], 0.64 * 0.36 ** jobs);
  }
  expect(cpu.limitingDistribution).toBeNull();
});

test("the curve passes through Moore's responses", () => {
  const { curve } = solve({ ...base, users: 50 }, { curve: true });
  for (const [users, response] of [
    [1, '0.905000'],
    [30, '2.735481'],
    [40, '5.467638'],
    [50, '10.015629'],
  ]) {
    expectDigits(curve[users - 1].responseTime, response);
  }
});

test("Moore's drum of nine 4 ms sectors queues as nine servers of 36 ms do", () => {
  const model = example('moore-mts');
  model.stations[2] = { name: 'drum1', drum: { sectors: 9, sectorTime: 0.004 } };
  expectDigits(solve(model).responseTime, '9.052742');
});

test('the MTS matrix as printed, with a row that sums to 0.9995, gives the exact response and a warning', () => {
  const model = example('moore-mts');
  model.transitions.cpu.cpu = 0.788;
  const { responseTime, warnings } = solve(model);
  expectDigits(responseTime, '9.052742');
  expect(warnings).toEqual([expect.stringContaining('sum to 0.9995')]);
});

test('batch jobs stand for as many users as keep that many requests competing', () => {
  const { batch, users, stations } = solve(example('moore-batch'));
  const competing = stations.slice(0, 3).reduce((jobs, station) => jobs + station.queueLength, 0);
  expectRelative((competing * (users - batch.terminalUsers)) / users, 2);
});

describe('a cap', () => {
  test('that cannot bind changes nothing', () => {
    const solution = solve({ ...base, caps: all(30) });
    expectDigits(solution.responseTime, '2.735481');
    expectDigits(solution.stations[1].queueLength, '3.5959');
    expect(solution).toMatchObject({ exact: true, caps: [{ waiting: 0 }], saturation: { bottleneck: 'cpu' } });
  });

  test('of one job makes its group a single server, and the bottleneck', () => {
    const solution = solve(open(1, { caps: all(1) }));
    expectRelative(solution.responseTime, 0.905 / (1 - 0.905));
    expectRelative(solution.caps[0].admitted, 0.905);
    expect(solution).toMatchObject({ exact: false, saturation: { bottleneck: 'memory' } });
    expect(() => solve(open(1.5, { caps: all(1) }))).toThrow('"memory" at 135.8%');
  });

  test('on a delay is a pool of servers', () => {
    const caps = [{ name: 'pool', limit: 32, stations: ['cpu'] }];
    expectDigits(
      solve({ users: 100, thinkTime: 1, stations: once({ serviceTime: 0.5, servers: 'infinite' }), caps }).responseTime,
      '0.59944378',
    );
  });
});

describe('service that is not exponential', () => {
  test("gives Takács' mean for M/G/1 with feedback", () => {
    // Four visits on average make one service of mean 4 and variability 3/4 + 5/4.
    const stations = once({ visits: 4, variability: 5 });
    expectRelative(solve({ arrivalRate: 0.2, stations }).responseTime, 4 + (0.8 * 4 * (1 + 2)) / (2 * (1 - 0.8)));
  });

  test('tends to the exact answer in a closed network as it tends to exponential', () => {
    const solution = solve({ ...base, stations: base.stations.map((each) => ({ ...each, variability: 1 + 1e-9 })) });
    expect(solution).toMatchObject({ method: 'calibrated-allen-cunneen', exact: false });
    expectDigits(solution.responseTime, '2.735481');
  });

  test('does not matter under processor sharing', () => {
    const solution = solve({
      ...base,
      stations: base.stations.map((each) => ({ ...each, variability: 9, discipline: 'processor-sharing' })),
    });
    expect(solution.exact).toBe(true);
    expectDigits(solution.responseTime, '2.735481');
  });

  test('is refused as stages where they would outrun the real station', () => {
    expect(() => solve({ users: 30, thinkTime: 1, method: 'stages', stations: once({ variability: 0.25 }) })).toThrow(
      'stages let "cpu" work at',
    );
  });
});

describe('percentiles', () => {
  const percentilesOf = (model) => solve(model, { percentiles: true }).percentiles;

  test('of M/M/1 are exact', () => {
    expect(percentilesOf({ arrivalRate: 0.75, stations: once({}) })).toEqual({
      ...Object.fromEntries(
        [50, 90, 95, 99].map((percent) => [`p${percent}`, expect.closeTo(-4 * Math.log(1 - percent / 100), 9)]),
      ),
      exact: true,
    });
  });

  test('of two users who never think are those of two services in a row', () => {
    const { p90, exact } = percentilesOf({ users: 2, thinkTime: 0, stations: once({}) });
    expect([Math.exp(-p90) * (1 + p90), exact]).toEqual([expect.closeTo(0.1, 10), true]);
  });

  test('of a vast population tend to those of the open queue', () => {
    const stations = once({ servers: 3 });
    expectRelative(
      percentilesOf({ users: 2e5, thinkTime: 1e5, stations }).p99,
      percentilesOf({ arrivalRate: 2, stations }).p99,
      1e-3,
    );
  });

  test('of a constant delay are that delay', () => {
    const { p50, p99 } = percentilesOf({ arrivalRate: 1, stations: once({ servers: 'infinite', variability: 0 }) });
    expect([p50, p99]).toEqual([expect.closeTo(1, 3), expect.closeTo(1, 3)]);
  });

  test('of a network are labelled approximate, with the routing they assume', () => {
    expect(percentilesOf(base)).toMatchObject({ exact: false, routing: 'geometric' });
    expect(percentilesOf(example('moore-mts'))).toMatchObject({ exact: false, routing: 'transitions' });
  });
});
