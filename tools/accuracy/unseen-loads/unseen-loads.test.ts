import { analyzeWindow, responseError } from '@kneepoint/analysis';
import { answerOf } from '@kneepoint/prediction';
import { ALLOWANCE } from '@kneepoint/priors';
import { analyzeHistories } from '@kneepoint/tracking';
import { describe, expect, test } from 'vitest';
import { scalabilityLaw, straightLine } from './baselines';
import { calibrate, totalOf } from './calibration';
import { measureCoverage } from './coverage';
import { covers, errorOf, tryLoad } from './left-out';
import { LOADS, falseAlarms, foreseenOnRamp } from './ramps';
import { readSystems } from './recordings';

const systems = await readSystems();

describe.for(['timeshare', 'postgres', 'shop', 'compute'])('the real system %s', (name) => {
  const system = systems.find((each) => each.name === name);

  test.skipIf(!system)('is predicted from its lightest load', () => {
    const [second, heaviest] = [tryLoad(system, [0], 1), tryLoad(system, [0], 3)];
    expect(Math.abs(errorOf(second))).toBeLessThan(0.15);
    expect(Math.abs(errorOf(heaviest, 'throughput'))).toBeLessThan(0.15);
    for (const { interval, truth } of [second, heaviest]) {
      expect(covers(interval, truth.responseTime)).toBe(true);
      expect(interval[1] / interval[0]).toBeLessThanOrEqual(5);
    }
  });

  test.skipIf(!system)('is predicted from its three lighter loads', () => {
    expect(Math.abs(errorOf(tryLoad(system, [0, 1, 2], 3)))).toBeLessThan(0.25);
  });
});

// These miss a target, and docs/accuracy.md says why. The bounds keep them from missing it by more.
test.for([
  { name: 'cache', second: 0.15, throughput: 0.15, fromThree: 0.38 },
  { name: 'render', second: 0.18, throughput: 0.15, fromThree: 0.27 },
  { name: 'commit', second: 0.78, throughput: 0.45, fromThree: 0.72 },
  { name: 'pool', second: 0.15, throughput: 0.42, fromThree: 0.25 },
])('the real system $name is predicted no worse than before', ({ name, second, throughput, fromThree }) => {
  const system = systems.find((each) => each.name === name);
  expect(Math.abs(errorOf(tryLoad(system, [0], 1)))).toBeLessThan(second);
  expect(Math.abs(errorOf(tryLoad(system, [0], 3), 'throughput'))).toBeLessThan(throughput);
  expect(Math.abs(errorOf(tryLoad(system, [0, 1, 2], 3)))).toBeLessThan(fromThree);
});

test.skipIf(systems.length < 8)(
  'the intervals hold 88% of the time, each system scored by what the others gave',
  () => {
    const { allowance, leftOut } = calibrate(systems);
    const { held, trials } = totalOf(leftOut.map(({ score }) => score));
    expect(held / trials).toBeGreaterThanOrEqual(0.88);
    expect(ALLOWANCE).toEqual(allowance);
  },
);

test('scheduler traces, and loads past half of saturation, are not of low confidence', () => {
  for (const { name, recordings } of systems.filter((each) => each.name !== 'pool' && each.name !== 'commit')) {
    for (const { history } of recordings.slice(['shop', 'render'].includes(name) ? 1 : 0)) {
      const { fit, findings } = analyzeHistories([history]);
      expect(answerOf(fit, {}, findings).saturation.confidence, name).not.toBe('low');
    }
  }
});

test('a pool taken for a delay shows no fit, and has low confidence', () => {
  const { result } = analyzeWindow(systems.find(({ name }) => name === 'pool').recordings[0].whole);
  expect([responseError(result), result.saturation.confidence]).toEqual([null, 'low']);
});

const shop = systems.find(({ name }) => name === 'shop');

test.skipIf(!shop)('at every load of the shop, PostgreSQL is the bottleneck and payments is a delay', () => {
  for (const { whole } of shop.recordings) {
    const { observed, predicted, saturation, stations } = analyzeWindow(whole).result;
    expect(Math.abs(predicted.responseTime / observed.responseTime - 1)).toBeLessThan(0.1);
    expect(saturation.bottleneck).toBe('postgresql');
    expect(stations.find(({ name }) => name === 'payments').servers).toBe('infinite');
  }
});

test('the 90% intervals hold the truth on 85% to 97% of 200 simulated systems', { timeout: 120_000 }, () => {
  for (const share of Object.values(measureCoverage('varied', 200))) {
    expect(share).toBeGreaterThanOrEqual(0.85);
    expect(share).toBeLessThanOrEqual(0.97);
  }
});

test.each(Object.entries(LOADS))('a ramp of %s is foreseen ten minutes ahead, and a steady load is not', (_, model) => {
  expect(Math.abs(foreseenOnRamp(model, 1) - 1)).toBeLessThan(0.25);
  const { windows, alarms } = falseAlarms(model, 1);
  expect(alarms).toBeLessThanOrEqual(0.05 * windows);
});

test('the baselines are exact on data of their own form', () => {
  const law = (users) => (10 * users) / (1 + 0.02 * (users - 1) + 0.001 * users * (users - 1));
  const seen = [4, 12, 20].map((users) => ({ users, thinkTime: 0, throughput: law(users), responseTime: 1 + users }));
  expect(scalabilityLaw(seen, 32).throughput / law(32)).toBeCloseTo(1, 2);
  expect(straightLine(seen, 32).responseTime).toBeCloseTo(33, 9);
});
