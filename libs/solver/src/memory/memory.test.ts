import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../index';
import { magnitude } from '../testing/arbitrary-models';
import { example, expectRelative, expectSensible } from '../testing/examples';
import { sampler } from '../testing/sampling';

describe("Chen's swapping model", () => {
  const chen = example('chen-swapping');

  test('never swaps when everybody fits in memory', () => {
    expect(solve({ ...chen, users: 17 })).toMatchObject({
      swapInProbability: 0,
      extraSwaps: 0,
      converged: true,
      warnings: [],
    });
  });

  test('says so when starting points lead to different fixed points', () => {
    // A saturated drum lets 10 s / (1 s * swaps) users think, and 10 shut out make swaps = 10 / thinking: any will do.
    const cpu = { serviceTime: 0.01, timePerInteraction: 0.02 };
    const devices = { cpu, disk: { serviceTime: 0.01, visits: 1 }, drum: { serviceTime: 1 } };
    const solution = solve({ type: 'swapping', users: 200, thinkTime: 10, memory: 190, jobSize: 1, ...devices });
    expect(solution.warnings).toContainEqual(expect.stringContaining('different fixed points'));
    expectRelative(solution.responseTime, 200 * 1 - 10);
    expect(solution.fixedPoints[1].responseTime).toBeLessThan(solution.responseTime / 5);
  });

  test.each([
    [{ jobSize: 500 }, 'jobSize: is larger than memory'],
    [{ cpu: { ...chen.cpu, overhead: 1 } }, 'cpu.overhead: must be less than serviceTime'],
    [{ disk: { ...chen.disk, visits: 100 } }, 'too few for the disk visits'],
  ])('refuses %j', (change, message) => {
    expect(() => solve({ ...chen, ...change })).toThrow(message);
  });
});

describe("Brandwajn's paging model", () => {
  const paging = example('brandwajn-paging');

  test('is a central-server network, and decomposes exactly, with fixed multiprogramming and no write-backs', () => {
    const solution = solve({ ...paging, multiprogramming: 'fixed', writeBackProbabilities: [0] });
    const demands = { cpu: 1, paging: 0.005 / (1e-5 * (128 / 5) ** 1.5), file: 0.05 / 0.03 };
    const stations = Object.entries(demands).map(([name, serviceTime]) => ({ name, visits: 1, serviceTime }));
    expectRelative(solution.utilization, solve({ users: 5, thinkTime: 0, stations }).throughput);
    expect(solution.decomposition.error).toBeCloseTo(0, 12);
  });

  test('with fixed multiprogramming and write-backs agrees with a simulation', () => {
    const { exponential, uniform } = sampler(4);
    const [fault, saving] = [1 / (1e-5 * (128 / 4) ** 1.5), 0.4];
    let [cpu, queued, file, pageRate, busy, elapsed] = [4, 0, 0, 0, 0, 0];
    const beginPaging = () => (pageRate = uniform() < saving ? 1 / 0.03 : 1 / 0.002);
    for (let step = 0; step < 4e6; step++) {
      const rates = [cpu && fault, cpu && 1 / 0.03, queued && pageRate, file && 1 / 0.05];
      const all = rates.reduce((left, right) => left + right);
      const lasts = exponential(1 / all);
      [busy, elapsed] = [busy + (cpu ? lasts : 0), elapsed + lasts];
      let pick = uniform() * all;
      const event = rates.findIndex((rate) => (pick -= rate) < 0);
      cpu += event < 2 ? -1 : 1;
      queued += [1, 0, -1, 0][event];
      file += [0, 1, 0, -1][event];
      if (event === 2 || (event === 0 && queued === 1)) beginPaging();
    }
    const model = {
      ...paging,
      jobs: 4,
      multiprogramming: 'fixed',
      pageTime: 0.002,
      writeBackTime: 0.03,
      writeBackProbabilities: [saving],
    };
    expectRelative(solve(model).utilization, busy / elapsed, 0.01);
  });

  test("has equation 20's optimum near that of a search of the finite M/M/1 queue", () => {
    const model = { type: 'paging', jobs: 1, memory: 1024, lifetime: { scale: 1e-5, exponent: 2 }, pageTime: 0.005 };
    const utilizationOf = (jobs) => {
      const ratio = jobs ** 2 / ((1e-5 / 0.005) * 1024 ** 2);
      return (1 - ratio ** jobs) / (1 - ratio ** (jobs + 1));
    };
    const idleOf = (jobs) =>
      ((jobs ** 2 / 2097.152) ** jobs * (1 - jobs ** 2 / 2097.152)) / (1 - (jobs ** 2 / 2097.152) ** (jobs + 1));
    const best = Array.from({ length: 45 }, (_, index) => index + 1).reduce((left, right) =>
      idleOf(right) < idleOf(left) ? right : left,
    );
    const { optimum, utilization } = solve(model);
    expectRelative(utilization, utilizationOf(1));
    expectRelative(optimum.formulaJobs, Math.sqrt(2097.152) / Math.E);
    expect(optimum).toMatchObject({ jobs: best, twoServerJobs: best });
    expect(utilizationOf(optimum.thrashingJobs)).toBeGreaterThan(0.99);
    expect(utilizationOf(optimum.thrashingJobs + 1)).toBeLessThan(0.99);
    expect(Math.abs(optimum.formulaJobs - best)).toBeLessThan(1);
  });

  test('stays sensible from ample memory to deep thrashing', async () => {
    const models = fc.record({
      jobs: fc.constantFrom(1, 2, 9, 30, 400),
      memory: magnitude(1, 1e9),
      multiprogramming: fc.constantFrom('fixed', 'floating'),
      lifetime: fc.record({ scale: magnitude(1e-9, 1), exponent: magnitude(0.5, 5) }),
      writeBackProbabilities: fc.array(fc.constantFrom(0, 0.3, 1), { minLength: 1, maxLength: 3 }),
    });
    await fc.assert(
      fc.property(models, (change) => {
        const { decomposition, ...solution } = solve({ ...paging, ...change });
        expectSensible(solution);
        expect(Math.abs(decomposition.error)).toBeLessThan(0.1);
      }),
      { seed: 6, numRuns: 20 },
    );
  });
});

test("Allen's central-server response is withheld or doubted where users cannot keep memory full", () => {
  const system = example('allen-central-server');
  expect(solve(system)).toMatchObject({ cappedResponseTime: expect.closeTo(6.357866, 2), warnings: [] });
  expect(solve({ ...system, users: 72 }).warnings).toEqual([expect.stringContaining('do not keep memory full')]);
  expect(solve({ ...system, users: 1 })).toMatchObject({
    responseTime: null,
    cappedResponseTime: expect.closeTo(0.355, 9),
  });
});
