import { evaluate, intervalsOf, realize } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { expectWithin, oneStation, shifted, withoutStarts } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { analyzeHistories } from './analyze-histories';
import { historyOf } from './testing/history';

const run = (model, interactions = 20_000, seed = 1) => [...simulate(model, { interactions, seed })];
const fitOf = (...traces) => analyzeHistories(traces.map((events) => historyOf(events, { length: 'all' }))).fit;

describe('demand that moves with the queue', () => {
  test.each([
    ['falls', [1, 0.8, 0.7, 0.65, 0.62, 0.6]],
    ['rises', [1, 1.15, 1.25, 1.3, 1.33, 1.35]],
  ])('is followed to a load three times heavier when it %s', (_, serviceTimes) => {
    const model = (users) => oneStation(users, { serviceTime: undefined, serviceTimes });
    const truth = solve(model(24));
    for (const events of [run(model(8)), withoutStarts(run(model(8)))]) {
      const fit = fitOf(events);
      expectWithin(evaluate(fit, { users: 24 }).throughput, truth.throughput, 0.1);
      expect(Math.abs(solve({ ...fit.model, users: 24 }).throughput / truth.throughput - 1)).toBeGreaterThan(0.05);
    }
  });

  test('is followed step by step where no smooth curve fits', () => {
    const model = (users) => oneStation(users, { serviceTime: undefined, serviceTimes: [1, 1, 1, 1, 1, 1.6] });
    expectWithin(evaluate(fitOf(run(model(9), 40_000)), { users: 30 }).throughput, solve(model(30)).throughput, 0.08);
  });
});

describe('demand that moves only from one load to another', () => {
  const atLoad = (users, serviceTime) => run(oneStation(users, { serviceTime }), 8000, users);
  const traces = [atLoad(2, 1), atLoad(6, 0.93), atLoad(11, 0.84)];

  test('is learnt from several traces, in any order', () => {
    const limit = evaluate(fitOf(...traces)).saturation.throughput;
    expect(limit).toBeGreaterThan(1 / 0.84);
    expect(limit).toBeLessThan(1 / 0.7);
    expect(evaluate(fitOf(...traces.toReversed())).saturation.throughput).toBeCloseTo(limit, 9);
  });

  test('is learnt from the earlier windows of one trace', () => {
    const whole = traces.reduce((all, next) => [...all, ...shifted(next, all.at(-1).end)]);
    const { fit } = analyzeHistories([historyOf(whole, { length: 2000 })]);
    expect(fit.stations[0].curve.slope).toBeLessThan(-0.1);
  });
});

describe('constant demand', () => {
  test('is kept when the evidence is thin', () => {
    const kept = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].filter(
      (seed) => realize(fitOf(run(oneStation(4, {}), 300, seed))).stations[0].serviceTime,
    );
    expect(kept.length).toBeGreaterThanOrEqual(8);
  });

  test.each([0, 0.25, 4])('is not taken to move because its variability is %d', (variability) => {
    const events = run(oneStation(6, { variability }));
    for (const fit of [fitOf(events), fitOf(withoutStarts(events))]) {
      expectWithin(evaluate(fit).saturation.throughput, 1, 0.06);
      expect(fit.model.stations[0]).toMatchObject({ servers: 1, variability: expect.closeTo(variability, 0) });
    }
  });
});

test('an interval narrows with more data, and widens with distance', () => {
  const model = oneStation(4, { discipline: 'processor-sharing' });
  const width = (fit, users) => {
    const [low, high] = intervalsOf(fit, { users }, evaluate(fit, { users })).throughput;
    return high / low;
  };
  const [little, much] = [fitOf(run(model, 300)), fitOf(run(model))];
  expect(width(much, 4)).toBeLessThan(width(little, 4));
  expect(width(much, 12)).toBeGreaterThan(width(much, 4));
  expect(width(much, 40)).toBeGreaterThan(width(much, 12));
});
