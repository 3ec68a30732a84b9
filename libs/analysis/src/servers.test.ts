import { evaluate, intervalsOf } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { expectWithin, oneStation, withoutStarts } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { analyze } from './testing/analyze';

const run = (users, station) => [...simulate(oneStation(users, station), { interactions: 10_000 })];
const poolOf = (events, options) => analyze(events, options).result.stations[0];

describe('servers, where events have a start', () => {
  test.each([1, 2, 8])('are %i when that many work at once', (servers) => {
    expect(poolOf(run(8 * servers, { servers }))).toMatchObject({ servers, serversBasis: 'observed' });
  });

  test('are not doubled by timestamps that overlap a little', () => {
    const jittered = run(8, {}).map((event) =>
      event.start ? { ...event, start: Math.max(event.arrive, event.start - 0.005) } : event,
    );
    expect(poolOf(jittered).servers).toBe(1);
  });

  test('are the named servers that did real work', () => {
    const named = run(1, {}).map((event, index) => ({ ...event, server: index === 0 ? 'launch' : `cpu${index % 3}` }));
    expect(poolOf(named).servers).toBe(3);
  });

  test('are a lower bound, with a warning, if nobody ever queued', () => {
    const { result } = analyze(run(2, { servers: 16 }));
    expect(result.stations[0]).toMatchObject({ servers: 2, serversBasis: 'atLeast' });
    expect(result.warnings).toEqual([expect.stringContaining('lower bound')]);
  });

  test('are as declared, with a warning if that many could not have done the work', () => {
    const { result } = analyze(run(2, { servers: 16 }), { servers: new Map([['pool', 16]]) });
    expectWithin(result.saturation.users, 176, 0.05);
    expect(result.warnings).toEqual([]);
    const tooFew = analyze(run(40, { servers: 4 }), { servers: new Map([['pool', 2]]) });
    expect(tooFew.result.warnings).toContainEqual(expect.stringContaining('more work than 2 servers can'));
  });
});

describe('a station known only by whole stays', () => {
  test.each([1, 2, 6])('has its %i servers and their service time found, not its stay', (servers) => {
    const { result } = analyze(withoutStarts(run(10 * servers, { servers })));
    expect(result.stations[0]).toMatchObject({ servers, serversBasis: 'inferred' });
    expectWithin(result.stations[0].serviceTime, 1, 0.05);
    expect(result.warnings).toEqual([expect.stringContaining('known only by whole stays')]);
  });

  test('is not taken for a queue if it is a delay', () => {
    const { result } = analyze(withoutStarts(run(40, { servers: 'infinite' })));
    expect(result.stations[0]).toMatchObject({ servers: 'infinite', serversBasis: 'atLeast' });
    expect(result.intervals.saturationUsers).toEqual([expect.any(Number), null]);
    expect(result.warnings).toContainEqual(expect.stringContaining('taken for a delay'));
    expectWithin(result.predicted.responseTime, 1, 0.05);
  });

  test.each([1, 4])('that never held two jobs says so, and its interval holds the truth for %i servers', (servers) => {
    const { fit, result } = analyze(withoutStarts(run(1, { servers })));
    const [low, high] = intervalsOf(fit, { users: 20 }, evaluate(fit, { users: 20 })).responseTime;
    const truth = solve(oneStation(20, { servers })).responseTime;
    expect([low < truth, truth < high]).toEqual([true, true]);
    expect(result.warnings).toEqual([expect.stringContaining('No overlap was ever seen')]);
  });

  test('is not taken for two servers if it is one with constant service', () => {
    let freeAt = 0;
    const arrivals = run(600, { servers: 'infinite' })
      .filter((event) => event.kind === 'terminal')
      .map((event) => 100 * event.arrive);
    const events = arrivals
      .sort((left, right) => left - right)
      .map((arrive) => {
        freeAt = Math.max(freeAt, arrive) + 1;
        return { system: 's', job: 'any', station: 'pool', kind: 'disk', arrive, end: freeAt };
      });
    expect(poolOf(events)).toMatchObject({
      servers: 1,
      serviceTime: expect.closeTo(1, 6),
      serviceVariability: expect.closeTo(0, 6),
    });
  });
});
