import { expect, test } from 'vitest';
import { fitStages } from './index';

test.each([0.001, 0.07, 0.25, 0.4, 0.999, 1, 1.001, 4, 1000])(
  'stages fitted to a variability of %f have that mean and variance',
  (variability) => {
    const branches = fitStages(3, 9 * variability);
    const expected = (valueOf) => branches.reduce((sum, branch) => sum + branch.probability * valueOf(branch), 0);
    expect(expected(() => 1)).toBeCloseTo(1, 12);
    expect(expected(({ stages, stageTime }) => stages * stageTime)).toBeCloseTo(3, 10);
    expect(expected(({ stages, stageTime }) => stages * (stages + 1) * stageTime ** 2) / 9 - 1).toBeCloseTo(
      variability,
      9,
    );
  },
);

test("Moore's disk of 150 ms with a third of the exponential's variance is three stages of 50 ms", () => {
  expect(fitStages(150, 7500)).toEqual([{ probability: 1, stages: 3, stageTime: 50 }]);
});
