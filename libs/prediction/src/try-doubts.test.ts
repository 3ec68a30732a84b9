import { expect, test } from 'vitest';
import { evaluate, intervalsOf } from './index';

test("a wide fit's intervals follow its doubts, even when it is changed in place between two answers", () => {
  const stations = Array.from({ length: 40 }, (_, index) => ({
    name: `s${index}`,
    visits: 1,
    serviceTime: index === 0 ? 0.1 : 0.001,
  }));
  const fitted = stations.map(({ name }) => ({ name, isShared: false, error: 0, alternatives: [] }));
  const fit = { model: { arrivalRate: 1, stations }, stations: fitted };
  for (const error of [0.05, 0.05, 0.2]) {
    fitted[0].error = error;
    const [low, high] = intervalsOf(fit, {}, evaluate(fit)).saturationThroughput;
    expect(low).toBeCloseTo(10 * Math.exp(-1.645 * error), 6);
    expect(high).toBeCloseTo(10 * Math.exp(1.645 * error), 6);
  }
});
