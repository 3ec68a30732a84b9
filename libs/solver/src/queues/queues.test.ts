import { describe, expect, test } from 'vitest';
import { solve } from '../index';
import { example, expectDigits, expectRelative, total } from '../testing/examples';
import { sampler } from '../testing/sampling';

const queue = (fields) =>
  solve({ type: 'queue', serviceTime: 1, ...fields }, { percentiles: true, distributions: true });

describe('one queue', () => {
  test('M/M/1 has a geometric length and an exponential response', () => {
    const { distribution, queueLength, percentiles } = queue({ arrivalRate: 0.9 });
    expectRelative(queueLength, 9);
    expectRelative(distribution[7], 0.1 * 0.9 ** 7);
    expectRelative(percentiles.p99, 10 * Math.log(100));
  });

  test("M/M/2 has Allen's Erlang C, and no wait at the median", () => {
    const { waitProbability, waitingPercentiles, distribution } = queue({ arrivalRate: 0.625, servers: 2 });
    expectDigits(waitProbability, '0.1488');
    expectRelative(total(distribution.slice(2)), waitProbability);
    expect(waitingPercentiles).toMatchObject({ p50: 0, exact: true });
  });

  test('M/M/m keeps its response percentiles where waiting and service have the same rate', () => {
    const { p90 } = queue({ arrivalRate: 1, servers: 2 }).percentiles;
    expectRelative(Math.exp(-p90) * (1 + p90 / 3), 0.1);
  });

  test("a million servers meet Halfin and Whitt's limit for Erlang C", () => {
    // One standard deviation of spare servers: 1 / (1 + Phi(1) / phi(1)).
    expectRelative(
      queue({ arrivalRate: 1e6 - 1e3, servers: 1e6 }).waitProbability,
      1 / (1 + 0.841344746 / 0.241970725),
      2e-3,
    );
  });

  test('M/D/1 waits half as long as M/M/1', () => {
    expect(queue({ arrivalRate: 0.8, variability: 0 })).toMatchObject({
      waitingTime: expect.closeTo(2, 12),
      exact: true,
    });
  });

  test("G/G/1 keeps under Kingman's bound, and near his exponential tail when nearly full", () => {
    // Lindley's recursion, for regular arrivals and exponential service.
    const { exponential } = sampler(1);
    let wait = 0;
    const waits = Float64Array.from(
      { length: 4e6 },
      () => (wait = Math.max(0, wait + exponential(1) - 1 / 0.95)),
    ).sort();
    const solution = queue({ arrivalRate: 0.95, arrivalVariability: 0 });
    expect(total(waits) / waits.length).toBeLessThan(solution.waitingTimeBound * 1.02);
    expectRelative(solution.waitingTime, total(waits) / waits.length, 0.08);
    expectRelative(solution.heavyTrafficPercentiles.p90, waits[0.9 * waits.length], 0.08);
    expect(solution.exact).toBe(false);
  });

  test.each([
    { type: 'queue', servers: 2, arrivalRate: 2.5 },
    { type: 'scheduling', jobLengths: [1], arrivalRate: 1.25 },
    { type: 'polling', terminals: 5, switchTime: 0, arrivalRate: 0.25 },
  ])('an overloaded $type is refused', (model) => {
    expect(() => solve({ ...model, serviceTime: 1 })).toThrow('at 125% of capacity');
  });
});

describe('response by job length', () => {
  const responses = (variability, jobLengths) =>
    solve({ type: 'scheduling', arrivalRate: 0.7, serviceTime: 1, variability, jobLengths }).responseTimes;

  test('averages to M/M/1 under every discipline when lengths are exponential', () => {
    const step = 0.04;
    const rows = responses(
      1,
      Array.from({ length: 1000 }, (_, index) => (index + 0.5) * step),
    );
    for (const discipline of ['firstComeFirstServed', 'roundRobin', 'foregroundBackground']) {
      expectRelative(total(rows.map((row) => row[discipline] * Math.exp(-row.jobLength) * step)), 1 / 0.3, 1e-3);
    }
  });

  test('under foreground-background is that of a simulation with a short quantum', () => {
    // Every job is two exponential stages. One in twenty is a probe of length 1, close enough to the mean not to matter.
    const { exponential, uniform } = sampler(2);
    const [quantum, probes] = [0.01, []];
    let jobs = [];
    for (let now = 0, next = 0; now < 2e5; now += quantum) {
      if (jobs.length === 0) now = Math.max(now, next);
      for (; next <= now; next += exponential(1 / 0.7))
        jobs.push({ arrived: next, served: 0, length: uniform() < 0.05 ? 1 : exponential(0.5) + exponential(0.5) });
      const least = jobs.reduce((best, job) => (job.served < best.served ? job : best));
      if ((least.served += quantum) < least.length - quantum / 2) continue;
      jobs = jobs.filter((job) => job !== least);
      if (least.length === 1) probes.push(now + quantum - least.arrived);
    }
    expectRelative(responses(0.5, [1])[0].foregroundBackground, total(probes) / probes.length, 0.05);
  });

  test('under foreground-background lets the shortest through at once, and makes the longest wait for all', () => {
    const [shortest, longest] = responses(4, [1e-9, 1e9]);
    expectRelative(shortest.foregroundBackground, 1e-9, 1e-6);
    expectRelative(longest.foregroundBackground, (1e9 + (0.7 * 5) / 0.6) / 0.3);
  });
});

describe('polling', () => {
  test('with no switching time is M/G/1', () => {
    expectRelative(solve({ ...example('kleinrock-polling'), switchTime: 0 }).waitingTime, (0.6 * 0.01) / (2 * 0.4));
  });

  test('agrees with a simulation of the rounds', () => {
    const model = {
      type: 'polling',
      terminals: 5,
      arrivalRate: 0.12,
      serviceTime: 1,
      variability: 0,
      switchTime: 0.4,
      switchVariability: 1,
    };
    const { exponential } = sampler(3);
    const nextArrival = Array.from({ length: 5 }, () => exponential(1 / 0.12));
    let [now, waited, served, rounds] = [0, 0, 0, 0];
    for (; served < 1e6; rounds++) {
      for (const terminal of nextArrival.keys()) {
        while (nextArrival[terminal] <= now) {
          waited += now - nextArrival[terminal];
          now += 1;
          served++;
          nextArrival[terminal] += exponential(1 / 0.12);
        }
        now += exponential(0.4);
      }
    }
    expectRelative(solve(model).waitingTime, waited / served, 0.01);
    expectRelative(solve(model).cycleTime, now / rounds, 0.01);
  });
});

describe('the fluid backlog', () => {
  const rush = example('kleinrock-rush-hour');

  test('peaks as the rush ends, and outlasts it', () => {
    expect(solve(rush)).toMatchObject({
      peakBacklog: 1800,
      peakTime: 10_800,
      clearTime: 14_400,
      totalWaiting: (1800 * 10_800) / 2,
    });
  });

  test('has no clearing time if the overload goes on', () => {
    expect(solve({ ...rush, periods: rush.periods.slice(0, 2) })).toMatchObject({
      clearTime: null,
      warnings: [expect.any(String)],
    });
  });
});
