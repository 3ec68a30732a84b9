import { describe, expect, test } from 'vitest';
import { solve, solveTotals } from '../index';
import { expectRelative, total } from '../testing/examples';

const serviceTimes = [0.04, 0.02, 0.0133, 0.01, 0.0125, 0.02, 0.05];
const app = { name: 'app', visits: 1, serviceTimes };
const codesOf = ({ findings }) => findings.map(({ code }) => code);

/** One station and its thinkers, from the birth and death equations. */
function peakByHand(times, thinkTime) {
  const timeAt = (jobs) => times[Math.min(jobs, times.length) - 1];
  const curve = Array.from({ length: 200 }, (_, index) => {
    const users = index + 1;
    const weights = [1];
    for (let jobs = 1; jobs <= users; jobs++)
      weights.push((weights.at(-1) * (users - jobs + 1) * timeAt(jobs)) / thinkTime);
    return { users, throughput: total(weights.map((weight, jobs) => jobs && weight / timeAt(jobs))) / total(weights) };
  });
  return curve.reduce((best, point) => (point.throughput > best.throughput ? point : best));
}

describe('where throughput falls past a peak', () => {
  test.each([1, 4, 30])('the limit is the peak, asked at %i users', (users) => {
    const solution = solve({ users, thinkTime: 0, stations: [app] });
    expect(solution.saturation).toMatchObject({
      users: 4,
      throughput: expect.closeTo(100, 9),
      retrograde: { peak: expect.closeTo(100, 9), fallsTo: 20 },
    });
    expect(codesOf(solution)).toEqual(['throughput-falls']);
  });

  test.each([0.05, 0.3, 1])('a think time of %f s lowers it, for one class or several', (thinkTime) => {
    const truth = peakByHand(serviceTimes, thinkTime);
    const model = { users: 3, thinkTime, stations: [app] };
    const classes = [1, 2].map((users) => ({ name: `of ${users}`, users, thinkTime }));
    for (const { saturation } of [solve(model), solveTotals(model), solve({ classes, stations: [app] })]) {
      expect(saturation.users).toBe(truth.users);
      expectRelative(saturation.throughput, truth.throughput);
    }
  });

  test('a peak is the limit just when it is 1% above the final rate, however slight it is', () => {
    for (const rise of [0.012, 0.02, 0.04, 0.08, 0.16, 0.4]) {
      const times = Array.from({ length: 12 }, (_, ahead) => 0.01 * (1 + (rise * ahead) / 11));
      const fallsTo = 1 / times.at(-1);
      for (const thinkTime of [0.01, 0.05, 0.2, 0.6, 1.2]) {
        const { throughput: peak } = peakByHand(times, thinkTime);
        const { saturation } = solveTotals({ users: 3, thinkTime, stations: [{ ...app, serviceTimes: times }] });
        expectRelative(saturation.throughput, peak >= 1.01 * fallsTo ? peak : fallsTo);
      }
    }
  });

  test('a slight rise in demand moves the knee slightly, and no load passes the limit', () => {
    const times = [0.01, 0.0102, 0.0104, 0.0106];
    const solution = solve({ users: 40, thinkTime: 0.01, stations: [{ ...app, serviceTimes: times }] });
    const { throughput } = peakByHand(times, 0.01);
    expectRelative(solution.saturation.throughput, throughput, 0.01);
    expectRelative(solution.saturation.users, 0.02 * throughput, 0.01);
    expect(solution.findings).toEqual([]);
  });

  test('a station that is slower throughout stays the limit', () => {
    const solution = solve({ users: 4, thinkTime: 1, stations: [app, { name: 'db', visits: 1, serviceTime: 0.1 }] });
    expect(solution.saturation).toMatchObject({ bottleneck: 'db', throughput: 10 });
    expect(solution.findings).toEqual([]);
  });

  test('arrivals that would soon tip a small station over are held to its final rate, unless it has a cap', () => {
    const solution = solve({ arrivalRate: 10, stations: [app] });
    expect(solution.saturation).toMatchObject({ throughput: 20, retrograde: { peak: 100, fallsTo: 20 } });
    expect(codesOf(solution)).toEqual(['arrivals-can-collapse']);
    const capped = solve({ arrivalRate: 10, stations: [app], caps: [{ name: 'pool', limit: 4, stations: ['app'] }] });
    expectRelative(capped.saturation.throughput, 100);
  });

  test('arrivals can come near the peak of a station that collapses only far beyond it', () => {
    // Four servers of 40 ms, until 200 jobs have gathered. So it is M/M/4 until 0.91 ** 200 ceases to be negligible.
    const times = Array.from({ length: 201 }, (_, index) => (index < 200 ? 0.04 / Math.min(4, index + 1) : 0.2));
    const stations = [{ ...app, serviceTimes: times }];
    const classes = [30, 50].map((arrivalRate) => ({ name: `at ${arrivalRate}`, arrivalRate }));
    const erlang = solve({ type: 'queue', arrivalRate: 80, serviceTime: 0.04, servers: 4 });
    for (const solution of [solve({ arrivalRate: 80, stations }), solve({ classes, stations })]) {
      expectRelative(solution.saturation.throughput, 100 * 1e-8 ** (1 / 196), 0.002);
      expectRelative(solution.responseTime, erlang.responseTime, 1e-6);
      expect(solution).toMatchObject({ exact: false, saturation: { retrograde: { fallsTo: expect.closeTo(5, 6) } } });
    }
    expect(() => solve({ arrivalRate: 95, stations })).toThrow('overloaded');
  });
});
