import { capacityOf, mostLoad, plan } from '@kneepoint/planning';
import { simulate } from '@kneepoint/simulator';
import { summarize } from '@kneepoint/testing';
import { describeCapacity } from '@kneepoint/wording';
import { describe, expect, test } from 'vitest';
import { Fleet, fitSystem } from './index';

const app = { name: 'app', visits: 1, serviceTime: 0.04 };

function follow(events, options = {}) {
  const fleet = new Fleet(options);
  const results = summarize(events, { length: 60 }).map((window) => fleet.add(window).result);
  return { results, state: [...fleet.states().values()][0] };
}

function percentileOf(events, share) {
  const times = events.filter(({ kind }) => kind === 'terminal').map(({ arrive, end }) => end - arrive);
  return times.sort((left, right) => left - right)[Math.ceil(share * times.length) - 1];
}

describe('a service of 5 ms that takes 500 ms seven times in a hundred', () => {
  const serviceQuantiles = new Map([['app', (share) => (share < 0.93 ? 5 : 500) / 39.65]]);
  const simulated = simulate({ users: 5, thinkTime: 4, stations: [app] }, { duration: 3000, serviceQuantiles });
  const events = [...simulated].map((event) => ({ ...event, start: undefined }));
  const fitted = fitSystem([follow(events).state]);

  test('has the percentiles of its own trace, observed and predicted', () => {
    const { percentiles, observed } = plan(fitted);
    for (const [name, share] of Object.entries({ p50: 0.5, p95: 0.95, p99: 0.99 })) {
      expect(Math.abs(observed.percentiles[name] / percentileOf(events, share) - 1)).toBeLessThan(0.03);
      expect(Math.abs(percentiles[name] / percentileOf(events, share) - 1)).toBeLessThan(0.15);
    }
  });

  test('has no load at which 95% are within 300 ms', () => {
    expect(capacityOf(fitted.fit, {}, { seconds: 0.3, percentile: 95 })).toMatchObject({
      most: 0,
      missed: { load: expect.closeTo(5, 0), isAgainstModel: false },
    });
  });
});

describe('where the model cannot see why responses are slow', () => {
  // Each request also waits 200 ms somewhere untraced.
  const slowed = (load) =>
    [
      ...simulate(
        { ...load, stations: [app, { name: 'untraced', kind: 'delay', visits: 1, serviceTime: 0.2 }] },
        { duration: 600 },
      ),
    ].filter(({ station }) => station !== 'untraced');
  const closed = slowed({ users: 8, thinkTime: 2 });

  test.each([{ seconds: 0.15 }, { seconds: 0.5, percentile: 95 }])(
    '%j is not met at the load that missed it',
    (target) => {
      const { results, state } = follow(closed, { target });
      const fitted = fitSystem([state]);
      expect(mostLoad(fitted.fit, {}, target)).toBeGreaterThan(20);

      const { capacity, findings } = plan(fitted, { users: 3 }, target);
      expect(capacity).toMatchObject({ most: 7, interval: [0, 7] });
      expect(describeCapacity(capacity)).toContain('already missed at 8 users');
      expect(findings).toContainEqual(expect.objectContaining({ code: 'target-missed', severity: 'warning' }));
      for (const { outlook, findings: own } of results.slice(1)) {
        expect(outlook.mostForTarget).toBe(7);
        expect(own.map(({ code }) => code)).toContain('target-missed');
      }
    },
  );

  test('the miss stands under a what-if that does not help, and not under one that does', () => {
    const { fit } = fitSystem([follow(closed).state]);
    const mostAt = (speed) => capacityOf(fit, { speed: new Map([['app', speed]]) }, { seconds: 0.15 }).most;
    expect([mostAt(0.8), mostAt(1)]).toEqual([7, 7]);
    expect(mostAt(2)).toBeGreaterThan(20);
  });

  test('arrivals are held below their rate too, and a target that was met is left to the model', () => {
    const { fit } = fitSystem([follow(slowed({ arrivalRate: 4 })).state]);
    expect(capacityOf(fit, {}, { seconds: 0.15 }).most).toBeLessThan(4);
    const met = capacityOf(fit, {}, { seconds: 0.4 });
    expect(met.missed).toBeUndefined();
    expect(met.most).toBeGreaterThan(15);
  });
});
