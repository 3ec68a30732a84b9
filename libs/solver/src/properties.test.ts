import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { ModelError, solve, solveTotals } from './index';
import { closedModels, inUnit, magnitude, named, networks } from './testing/arbitrary-models';
import { solveInDecimals } from './testing/exact-arithmetic';
import { expectRelative, expectSensible, total } from './testing/examples';

const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns });

/** An overloaded model must be refused by name, and then tells nothing more. */
function solveIfStable(model, options) {
  try {
    return solve(model, options);
  } catch (error) {
    if (!(error instanceof ModelError && /overloaded, with "(s\d|cap)" at/.test(error.message))) throw error;
    return fc.pre(false);
  }
}

test("Little's law holds for every class, and queue lengths add up to the users", async () => {
  await check(1500, networks, (model) => {
    const solution = solveIfStable(model);
    for (const { users, thinkTime, throughput, responseTime, stations, caps = [] } of solution.classes ?? [solution]) {
      const present = total([...stations.map((each) => each.queueLength), ...caps.map((each) => each.waiting)]);
      expectRelative(throughput * responseTime, present);
      if (users !== null) expectRelative(present + throughput * thinkTime, users);
    }
  });
});

test('every figure is finite and not negative, percentiles rise, and distributions have the right mean', async () => {
  await check(150, networks, (model) => {
    const solution = solveIfStable(model, { percentiles: true, distributions: true, curve: true });
    expectSensible(solution);
    for (const { percentiles, responseTime } of solution.classes ?? [solution]) {
      const times = ['p50', 'p90', 'p95', 'p99'].map((name) => percentiles[name]);
      expect(times).toEqual(times.toSorted((left, right) => left - right));
      // Markov's inequality, with room for the approximation.
      expect(percentiles.p90).toBeLessThan(10.5 * responseTime);
    }
    for (const { distribution, queueLength, utilization } of solution.stations) {
      expect(utilization).toBeLessThanOrEqual(1);
      if (distribution) expect(total(distribution.map((chance, jobs) => chance * jobs))).toBeCloseTo(queueLength, 6);
    }
  });
});

test('a trusted model is solved as any other, and left as it was', async () => {
  await check(200, networks, (model) => {
    const before = structuredClone(model);
    const checked = solveIfStable(model);
    expect(solve(model, { trusted: true })).toEqual(checked);
    expect(model).toEqual(before);
  });
});

test('the totals alone are those of the whole solution', async () => {
  let compared = 0;
  await check(1500, fc.oneof(closedModels, networks), (model) => {
    const totals = solveTotals(model);
    if (!totals) return;
    const { responseTime, throughput, saturation } = solve(model);
    expectRelative(totals.responseTime, responseTime);
    expectRelative(totals.throughput, throughput);
    for (const name of ['users', 'throughput']) {
      if (saturation[name] === null) expect(totals.saturation[name]).toBeNull();
      else expectRelative(totals.saturation[name], saturation[name]);
    }
    compared++;
  });
  expect(compared).toBeGreaterThan(300);
});

test('throughput and response keep within the asymptotic bounds', async () => {
  await check(1500, closedModels, (model) => {
    const { users, thinkTime, stations } = model;
    const demand = total(stations.map(({ visits, serviceTime }) => visits * serviceTime));
    const largest = Math.max(
      ...stations.map(({ visits, serviceTime, servers }) =>
        servers === 'infinite' ? 0 : (visits * serviceTime) / servers,
      ),
    );
    const { throughput, responseTime } = solve(model);
    expect(throughput).toBeLessThanOrEqual((1 + 1e-9) * Math.min(users / (thinkTime + demand), 1 / largest));
    expect(responseTime).toBeGreaterThanOrEqual((1 - 1e-9) * Math.max(demand, users * largest - thinkTime));
    expect(responseTime).toBeLessThanOrEqual((1 + 1e-9) * Math.max(1, users) * demand);
  });
});

test('a change of time unit, from 1e-7 to 1e4, changes nothing else', async () => {
  await check(100, networks, fc.oneof(fc.constantFrom(1e-7, 1e4), magnitude(1e-7, 1e4)), (model, unit) => {
    const [plain, scaled] = [model, inUnit(model, unit)].map((each) => solveIfStable(each, { percentiles: true }));
    const tolerance = plain.exact ? 1e-9 : 1e-6;
    expectRelative(scaled.responseTime, unit * plain.responseTime, tolerance);
    expectRelative(scaled.throughput, plain.throughput / unit, tolerance);
    plain.stations.forEach(({ queueLength }, index) =>
      expectRelative(scaled.stations[index].queueLength, queueLength, tolerance),
    );
    if (plain.percentiles) expectRelative(scaled.percentiles.p95, unit * plain.percentiles.p95, 1e-4);
  });
});

test('agrees to 1e-9 with 80-digit arithmetic, up to 400 users and 64 servers, however long the think time', async () => {
  const station = fc.record({
    visits: magnitude(0.1, 10),
    serviceTime: magnitude(1e-3, 1),
    servers: fc.oneof(fc.constantFrom(1, 64), fc.integer({ min: 1, max: 64 })),
  });
  const models = fc.record({
    users: fc.oneof(fc.constant(400), fc.integer({ min: 1, max: 400 })),
    thinkTime: fc.oneof(fc.constant(0), magnitude(0.01, 100), magnitude(1e6, 1e12)),
    stations: named(station, 3),
  });
  await check(24, models, (model) => {
    const [solution, truth] = [solve(model, { curve: true }), solveInDecimals(model)];
    for (const { responseTime, throughput } of [solution, solution.curve.at(-1)]) {
      expectRelative(responseTime, truth.responseTime);
      expectRelative(throughput, truth.throughput);
    }
    solution.stations.forEach(({ queueLength }, index) => expectRelative(queueLength, truth.queueLengths[index]));
  });
});

test('100,000 users on 50 eight-server stations meet both asymptotes, along one curve', () => {
  const stations = Array.from({ length: 50 }, (_, index) => ({
    name: `s${index}`,
    visits: 1,
    serviceTime: 0.01 + index / 1000,
    servers: 8,
  }));
  const { curve, responseTime, stations: solved } = solve({ users: 1e5, thinkTime: 100, stations }, { curve: true });
  expect(curve).toHaveLength(1e5);
  expectRelative(curve[0].responseTime, 1.725);
  expectRelative(responseTime, (1e5 * 0.059) / 8 - 100);
  expectRelative(curve.at(-1).responseTime, responseTime);
  // Behind a saturated bottleneck, the next busiest station is an M/M/8 queue at 58/59 of capacity.
  const offered = (8 * 58) / 59;
  const terms = [1];
  for (let jobs = 1; jobs <= 8; jobs++) terms.push((terms.at(-1) * offered) / jobs);
  const allBusy = 59 * terms.pop();
  expectRelative(solved[48].queueLength, offered + (58 * allBusy) / (allBusy + total(terms)));
});
