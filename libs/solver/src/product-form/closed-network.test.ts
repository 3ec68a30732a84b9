import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../index';
import { example, expectDigits, expectRelative } from '../testing/examples';

const single = (users, serviceTime, servers, thinkTime) => ({
  users,
  thinkTime,
  stations: [{ name: 'pool', visits: 1, serviceTime, servers }],
});

describe('models that break other solvers', () => {
  test.each([
    [90, 4, 8, 10, '35.000000'],
    [200, 4, 8, 10, '90.000000'],
    [100, 0.5, 16, 1, '2.125000'],
    [100, 0.5, 32, 1, '0.59944378'],
  ])('%i users, %f s on %i servers, thinking %f s', (users, serviceTime, servers, thinkTime, response) => {
    expectDigits(solve(single(users, serviceTime, servers, thinkTime)).responseTime, response);
  });

  test.each([
    [0.01, '3.98'],
    [100, '39800'],
  ])('two single servers from %f s, where plain convolution leaves the range of a double', (time, residence) => {
    const stations = [1, 2].map((factor) => ({ name: `s${factor}`, visits: 1, serviceTime: factor * time }));
    expectDigits(solve({ users: 200, thinkTime: 0, stations }).stations[1].residenceTime, residence);
  });

  test('thousands of servers, where the chance of an empty station underflows', () => {
    // The finite-source birth-death chain, in logarithms.
    const logarithms = [0];
    for (let jobs = 1; jobs <= 4000; jobs++)
      logarithms.push(logarithms.at(-1) + Math.log((4001 - jobs) / Math.min(jobs, 2000)));
    const weights = logarithms.map((value) => Math.exp(value - Math.max(...logarithms)));
    const mean =
      weights.reduce((sum, weight, jobs) => sum + weight * jobs, 0) / weights.reduce((sum, each) => sum + each);
    expectRelative(solve(single(4000, 1, 2000, 1)).stations[0].queueLength, mean);
  });

  test('a response that is tiny beside think time keeps its digits', () => {
    // With two users, an arrival finds the other there with probability S / (S + Z).
    expectRelative(solve(single(2, 1e-9, 1, 1e6)).responseTime, 1e-9 * (1 + 1e-15), 1e-14);
  });

  test('a station that nearly always feeds itself keeps its visits', () => {
    const transitions = { terminal: { loop: 1 }, loop: { loop: 1 - 1e-12, terminal: 1e-12 } };
    const model = { users: 1, thinkTime: 1, stations: [{ name: 'loop', serviceTime: 1 }], transitions };
    expectRelative(solve(model).stations[0].visits, 1e12, 1e-14);
  });
});

/** Sums the product form over every state: slow, and too plain to be wrong in the solver's way. */
function enumerate({ users, thinkTime, stations }) {
  const totals = { weight: 0, queues: stations.map(() => 0), completions: 0 };
  const timeAt = ({ serviceTime, serviceTimes, servers }, jobs) =>
    serviceTimes?.[Math.min(jobs, serviceTimes.length) - 1] ??
    serviceTime / (servers === 'infinite' ? jobs : Math.min(jobs, servers));
  const visit = (placed, remaining, weight) => {
    const station = stations[placed.length];
    if (!station) {
      for (let jobs = 1; jobs <= remaining; jobs++) weight *= thinkTime / jobs;
      totals.weight += weight;
      placed.forEach((jobs, index) => (totals.queues[index] += jobs * weight));
      if (placed[0] > 0) totals.completions += weight / timeAt(stations[0], placed[0]);
      return;
    }
    for (let jobs = 0; jobs <= remaining; jobs++) {
      visit([...placed, jobs], remaining - jobs, weight);
      weight *= station.visits * timeAt(station, jobs + 1);
    }
  };
  visit([], users, 1);
  return {
    throughput: totals.completions / totals.weight / stations[0].visits,
    queues: totals.queues.map((total) => total / totals.weight),
  };
}

test('agrees with summing over every state, for all kinds of station', async () => {
  const time = fc.double({ min: 0.01, max: 10, noNaN: true });
  const station = fc.oneof(
    fc.record({ visits: time, serviceTime: time, servers: fc.constantFrom(1, 2, 5, 20, 'infinite') }),
    fc.record({ visits: time, serviceTimes: fc.array(time, { minLength: 1, maxLength: 6 }) }),
  );
  const models = fc.record({
    users: fc.integer({ min: 1, max: 12 }),
    thinkTime: fc.oneof(fc.constant(0), time),
    stations: fc
      .array(station, { minLength: 1, maxLength: 4 })
      .map((list) => list.map((each, index) => ({ ...each, name: `s${index}` }))),
  });
  await fc.assert(
    fc.property(models, (model) => {
      const [solution, truth] = [solve(model), enumerate(model)];
      expectRelative(solution.throughput, truth.throughput, 1e-11);
      solution.stations.forEach(({ queueLength }, index) => expectRelative(queueLength, truth.queues[index], 1e-11));
    }),
    { seed: 2, numRuns: 300 },
  );
});

describe('fractional users', () => {
  const base = example('moore-base');

  test("lie between the whole numbers and keep Little's law", () => {
    const { responseTime, throughput } = solve({ ...base, users: 30.5 });
    expect(responseTime).toBeCloseTo((2.735481 + 2.915585) / 2, 2);
    expectRelative(throughput * (responseTime + base.thinkTime), 30.5, 1e-12);
  });

  test('below one never queue', () => {
    expectRelative(solve({ ...base, users: 0.25 }).responseTime, 0.905);
  });
});

describe('saturation', () => {
  test('is set by demand per server, and Moore counts the queues that the others then hold', () => {
    const stations = [
      { name: 'pair', visits: 1, serviceTime: 1.5, servers: 2 },
      { name: 'single', visits: 1, serviceTime: 1 },
    ];
    // An M/M/2 queue at utilisation u holds 2u / (1 - u^2).
    expect(solve({ users: 5, thinkTime: 10, stations }).saturation).toEqual({
      users: 12.5,
      bottleneck: 'single',
      mooreUsers: expect.closeTo(10 + 1.5 / (1 - 0.75 ** 2), 10),
      throughput: 1,
    });
  });

  test('is null, with a reason, where it does not exist', () => {
    const delays = solve(single(5, 1, 'infinite', 1));
    expect(delays).toMatchObject({
      saturation: { users: null, bottleneck: null },
      warnings: [expect.stringContaining('never saturates')],
    });
    const twins = solve({
      users: 5,
      thinkTime: 1,
      stations: ['a', 'b'].map((name) => ({ name, visits: 1, serviceTime: 1 })),
    });
    expect(twins).toMatchObject({
      saturation: { users: 3, mooreUsers: null },
      warnings: [expect.stringContaining('saturate together')],
    });
  });
});

test('refuses a size past its limit, and visits that contradict the transitions', () => {
  expect(() => solve(single(1e12, 1, 1, 1))).toThrow('the limit is 1,000,000');
  const transitions = { terminal: { pool: 1 }, pool: { pool: 0.5, terminal: 0.5 } };
  expect(() => solve({ ...single(2, 1, 1, 1), transitions })).toThrow('is 1, but the transitions imply 2');
});
