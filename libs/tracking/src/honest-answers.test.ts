/** The rules for an answer, over systems drawn at random. */
import { levelOf } from '@kneepoint/estimation';
import { loadsAround, responseCurve } from '@kneepoint/planning';
import { evaluate, limitIntervalOf, limitOf, measureOf, safeLimitOf } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { closedRequests, expectWithin, randomFrom, seenFromOutside, withoutStarts } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { followed } from './testing/history';

const SYSTEMS = 16;

function drawn(seed) {
  const { uniform } = randomFrom(seed);
  const between = (low, high) => low + (high - low) * uniform();
  const stations = Array.from({ length: 1 + (seed % 3) }, (_, index) => ({
    name: `s${index}`,
    visits: between(0.5, 2),
    serviceTime: between(0.02, 0.1),
    servers: uniform() < 0.7 ? 1 : 3,
  }));
  const { saturation } = solve({ users: 1, thinkTime: 3, stations });
  const isOpen = seed % 2 === 0;
  const share = between(0.1, isOpen ? 0.85 : 1.4);
  const load = isOpen
    ? { arrivalRate: share * saturation.throughput }
    : { users: Math.ceil(share * saturation.users), thinkTime: 3 };
  const events = [...simulate({ ...load, stations }, { seed, interactions: 2500 })];
  return {
    seed,
    share,
    hasStarts: seed % 4 < 2,
    events: seed % 4 < 2 ? events : withoutStarts(events),
    cutAt: between(0.3, 0.95),
  };
}

describe.each(Array.from({ length: SYSTEMS }, (_, index) => index + 1))('system %i', (seed) => {
  const { events, share, hasStarts, cutAt } = drawn(seed);
  const whole = followed(events);

  test('gives the same verdict, within its interval, wherever its trace is cut', () => {
    const cut = followed(events.slice(0, Math.floor(cutAt * events.length)));
    const [low, high] = limitIntervalOf(cut.answer);
    const [wholeLow, wholeHigh] = limitIntervalOf(whole.answer);
    expect(low).toBeLessThanOrEqual(wholeHigh ?? Infinity);
    expect(wholeLow).toBeLessThanOrEqual(high ?? Infinity);
    expectWithin(levelOf(cut.answer), levelOf(whole.answer), 0.15);
  });

  test('breaks no rule in any window', () => {
    for (const result of whole.results) {
      const { saturation, observed, intervals, findings } = result;
      expect(findings.map(({ code }) => code).filter((code) => /stalled|collapsed|silent|coarse/.test(code))).toEqual(
        [],
      );
      if (saturation.throughput === null) continue;
      expect(intervals.saturationThroughput[0]).toBeGreaterThanOrEqual(observed.throughput);
      const [low, high] = limitIntervalOf(result);
      expect(low).toBeLessThanOrEqual(limitOf(result) * (1 + 1e-9));
      expect(high ?? Infinity).toBeGreaterThanOrEqual(limitOf(result) * (1 - 1e-9));
      if (high === null || high > 3 * low) expect([saturation.confidence, safeLimitOf(result)]).toEqual(['low', low]);
    }
    const limits = whole.results.flatMap(({ outlook }) => outlook?.limit ?? []);
    for (const [index, limit] of limits.slice(1).entries())
      expect(Math.abs(Math.log10(limit / limits[index]))).toBeLessThan(1);
  });

  test('has one pooled saturation point, no less sure than its evidence', () => {
    const { outlook } = whole.results.at(-1);
    expect([outlook.limit, outlook.confidence]).toEqual([limitOf(whole.answer), whole.answer.saturation.confidence]);
    if (share > 0.55 && hasStarts) expect(outlook.confidence).not.toBe('low');
  });

  test('has intervals whose ends never fall as load rises', () => {
    const { fit } = whole.fitted;
    const measure = measureOf(whole.answer);
    const limit = limitOf(evaluate(fit)) ?? 3 * levelOf(whole.answer);
    const curve = responseCurve(fit, {}, loadsAround(limit, measure, 40), { intervals: true });
    expect(curve.length).toBeGreaterThan(30);
    for (const [index, { interval }] of curve.slice(1).entries()) {
      const [low, high] = curve[index].interval;
      expect(interval[0]).toBeGreaterThanOrEqual(low * (1 - 1e-9));
      expect(interval[1] ?? Infinity).toBeGreaterThanOrEqual((high ?? Infinity) * (1 - 1e-9));
    }
  });
});

test('a slow tail is no stall', () => {
  const random = randomFrom(1);
  const serviceAt = () => (random.uniform() < 0.07 ? 0.5 : 0.005);
  const { results, found } = followed(
    seenFromOutside(closedRequests({ users: 20, think: 2, serviceAt, seconds: 900 }, random)),
  );
  expect(found('stalled')).toBeUndefined();
  expect(results.flatMap(({ findings }) => findings.filter(({ code }) => code === 'stalled'))).toEqual([]);
});
