/** Traces on which a model alone gives a confident wrong answer. */
import { capacityOf, plan } from '@kneepoint/planning';
import { safeLimitOf } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { sum } from '@kneepoint/solver';
import {
  closedRequests,
  expectWithin,
  oneStation,
  openRequests,
  randomFrom,
  seenFromOutside,
} from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { addStep, measuredCurveOf, stepOf } from './measured-curve';
import { followed } from './testing/history';

const SEEDS = [1, 2, 3];

/** One server that takes 20 ms, so 50 a second, and 51 users who think for 1 s. */
const ordinary = (random, more) => ({
  users: 40,
  think: 1,
  serviceAt: () => random.around(0.02),
  seconds: 300,
  ...more,
});

const rounded = (requests, step) =>
  requests.map((each) => ({
    ...each,
    arrive: step * Math.round(each.arrive / step),
    end: step * Math.round(each.end / step),
  }));

function curveOf({ summaries, results }) {
  return measuredCurveOf(summaries.map((summary, index) => stepOf(summary, results[index])).reduce(addStep, []));
}

describe.each(SEEDS)('with seed %i', (seed) => {
  const closed = (change) => {
    const random = randomFrom(seed);
    return closedRequests(ordinary(random, change?.(random)), random);
  };
  const open = (describeLoad) => {
    const random = randomFrom(seed);
    return openRequests(describeLoad(random), random);
  };

  test('the load now does not come from a sliver of the last window', () => {
    const { answer } = followed(seenFromOutside(closed(() => ({ seconds: 300.02 }))));
    expect(answer.users).toBeCloseTo(40, 0);
    expectWithin(answer.saturation.users, 51, 0.05);
    expect(answer.saturation.confidence).not.toBe('low');
  });

  test.each(['end', 'arrive'])('a log stamped in whole seconds at its %s gives no capacity', (stamp) => {
    const requests = open(({ around }) => ({
      rateAt: () => 30,
      mostRate: 30,
      serviceAt: () => around(0.02),
      seconds: 200,
    }));
    const logged = requests.map(({ job, arrive, end }) => {
      const shift = Math.floor({ arrive, end }[stamp]) - { arrive, end }[stamp];
      return { job, arrive: arrive + shift, end: end + shift };
    });
    const { results, fitted, found } = followed(seenFromOutside(logged));
    expect(fitted.fit).toBeNull();
    expect(found('clock-too-coarse').parameters.resolution).toBe(1);
    for (const { saturation } of results) expect(saturation).toMatchObject({ throughput: null, confidence: 'low' });
  });

  test('users who never think show only that the limit is no less than they were served', () => {
    const requests = closed(({ around }) => ({
      users: 5,
      think: 0.001,
      serviceAt: () => around(0.05),
      servers: 8,
      seconds: 150,
    }));
    const { fitted } = followed(seenFromOutside(rounded(requests, 0.001)));
    const { throughput, intervals, saturation } = plan(fitted, { users: 50 });
    const served = requests.length / 150;
    expect(saturation.confidence).toBe('low');
    for (const figure of [throughput, intervals.throughput[0], intervals.saturationThroughput[0]])
      expect(figure).toBeGreaterThan(0.985 * served);
    // Eight servers of 50 ms.
    expect(intervals.saturationThroughput[1] ?? Infinity).toBeGreaterThan(160);
  });

  test('users who hardly think are not taken for as many servers', () => {
    const requests = closed(({ around }) => ({
      users: 10,
      think: 0.008,
      serviceAt: () => around(0.05),
      servers: 16,
      seconds: 150,
    }));
    const { answer } = followed(seenFromOutside(rounded(requests, 0.001)));
    expect(answer.saturation.confidence).toBe('low');
    expect(answer.intervals.saturationThroughput[1]).toBeNull();
  });

  test('a stall that never ends leaves no capacity below what was sustained before it', () => {
    const requests = closed(({ around }) => ({ users: 20, serviceAt: (now) => around(now > 200 ? 3 : 0.01) }));
    const { answer, found } = followed(seenFromOutside(requests));
    expect(found('stalled').severity).toBe('error');
    expect(answer.saturation.throughput).toBeGreaterThan(19);
    expect(safeLimitOf(answer)).toBeLessThanOrEqual(20);
  });

  test.each([10, 60, 'all'])('a stall is in the verdict, in windows of %s', (length) => {
    const requests = closed(({ around }) => ({
      users: 20,
      seconds: 290,
      serviceAt: (now) => around(now > 30 && now < 170 ? 2 : 0.01),
    }));
    const { fitted, answer, verdict, found } = followed(seenFromOutside(requests), { length });
    const { seconds, load, meanResponse } = found('stalled').parameters;
    expectWithin(seconds, 140, 0.1);
    expectWithin(load, 20, 0.05);
    expectWithin(meanResponse, sum(requests, ({ arrive, end }) => end - arrive) / requests.length, 0.01);
    expect(safeLimitOf(answer)).toBeLessThanOrEqual(20);
    for (const target of [{ seconds: 0.5 }, { seconds: 1, percentile: 99 }])
      expect(capacityOf(fitted.fit, {}, target).most).toBeLessThan(20);
    expect(verdict).toMatch(/no room is certain.*confidence is low.*stalled for 1\d\d of 29\d s/);
  });

  test.each([30, 60])('an open ramp that collapses is limited by its peak, in windows of %i s', (length) => {
    const requests = open(({ around }) => ({
      rateAt: (now) => (now < 210 ? 2 + 0.29 * Math.min(now, 200) : 1),
      mostRate: 60,
      serviceAt: (now) => around(now < 200 ? 0.01 : 0.12),
      seconds: 330,
    }));
    const { answer, results, found } = followed(seenFromOutside(requests), { length });
    const best = Math.max(...results.map(({ observed }) => observed.throughput));
    expect(found('collapsed')).toBeDefined();
    expect(answer.saturation.throughput).toBeCloseTo(best, 6);
    expect(results.at(-1).outlook.limit).toBeCloseTo(best, 6);
    expect(answer.saturation.confidence).toBe('low');
    expect(answer.arrivalRate).toBeLessThan(2);
  });

  test('a closed ramp that thrashes is limited by its peak', () => {
    const requests = closed(({ around }) => ({
      users: (now) => 10 + Math.floor(now / 60) * 10,
      seconds: 480,
      serviceAt: (now) => around(now < 300 ? 0.015 : 0.05),
    }));
    const run = followed(seenFromOutside(requests));
    expectWithin(run.answer.saturation.users, 50, 0.03);
    expectWithin(run.answer.saturation.throughput, run.results[4].observed.throughput, 0.02);
    expectWithin(curveOf(run).peak.load, 50, 0.03);
  });

  test('the measured curve of an open ramp has its knee where arrivals are no longer kept up with', () => {
    const requests = open(({ around }) => ({
      rateAt: (now) => 5 + now / 4,
      mostRate: 80,
      serviceAt: () => around(0.02),
      seconds: 300,
    }));
    const run = followed(seenFromOutside(requests), { length: 30 });
    expectWithin(curveOf(run).knee, 50, 0.08);
    expect(curveOf(run).peak).toBeNull();
    expect(run.found('collapsed')).toBeUndefined();
    expect(run.answer.saturation.confidence).not.toBe('low');
  });

  test('a release that halves the speed at the same load is a change, and no collapse', () => {
    const requests = closed(({ around }) => ({ seconds: 600, serviceAt: (now) => around(now < 300 ? 0.02 : 0.04) }));
    const { answer, found } = followed(seenFromOutside(requests));
    expect(found('system-changed')).toBeDefined();
    expectWithin(answer.saturation.throughput, 25, 0.06);
  });

  test('a station that goes silent is named, and leaves no capacity', () => {
    const events = closed(() => ({ seconds: 590 })).flatMap(({ job, arrive, end }) => [
      ...(arrive < 300 ? [{ system: 'default', job, station: 'db', kind: 'service', arrive, end }] : []),
      { system: 'default', job, station: 'cpu', kind: 'cpu', arrive: end, start: end, end: end + 0.001 },
      { system: 'default', job, station: 'terminal', kind: 'terminal', arrive, end: end + 0.001 },
    ]);
    const { results, fitted, found } = followed(events);
    expect(fitted.fit).toBeNull();
    expect(found('stations-silent').parameters.stations).toEqual(['db']);
    for (const { saturation, outlook } of results.slice(5)) expect([saturation.users, outlook]).toEqual([null, null]);

    const neverHeard = followed(events.filter(({ station }) => station !== 'db'));
    expect(neverHeard.found('mostly-untraced').parameters.explained).toBeLessThan(0.03);
  });

  // A server busy with 30% failures of this length and 70% successes of 20 ms has room for this many successes.
  test.each([
    [0.02, 35],
    [0.0005, 49.5],
  ])('failures that take %f s leave a capacity of %f a second', (failureTime, capacity) => {
    const random = randomFrom(seed);
    const fates = [];
    const serviceAt = () => {
      fates.push(random.uniform() < 0.3);
      return random.around(fates.at(-1) ? failureTime : 0.02);
    };
    const requests = closedRequests({ users: 25, think: 1, serviceAt, seconds: 300 }, random).map((each, index) => ({
      ...each,
      failed: fates[index],
    }));
    const successes = requests.filter(({ failed }) => !failed);
    const { answer, verdict, results } = followed(seenFromOutside(requests), { length: 'all' });
    const [{ observed, failures, duration }] = results;
    expect(failures).toBe(requests.length - successes.length);
    expect(observed.throughput).toBeCloseTo(successes.length / duration, 9);
    expect(observed.responseTime).toBeCloseTo(sum(successes, ({ arrive, end }) => end - arrive) / successes.length, 9);
    expectWithin(answer.saturation.throughput, capacity, 0.08);
    expectWithin(answer.responseTime, observed.responseTime, 0.1);
    expect(verdict).toMatch(/(29|30|31)% of requests failed/);
  });

  test('a pool that never filled gives a steady range of low confidence, and no fit', () => {
    const requests = closed(({ around }) => ({
      users: 6,
      think: 0.5,
      serviceAt: () => 0.02 + around(0.03),
      servers: 6,
      seconds: 120,
    }));
    const events = seenFromOutside(requests).flatMap((event) => {
      const query = { ...event, station: 'db', kind: 'service', arrive: event.end - 0.001, start: event.end - 0.001 };
      return event.kind === 'terminal' ? [query, event] : { ...event, end: event.end - 0.001 };
    });
    const { results, answer, verdict, fitted } = followed(events, { length: 10, servers: new Map([['db', 1]]) });
    const limits = results.flatMap(({ saturation }) => saturation.throughput ?? []);
    for (const [index, limit] of limits.slice(1).entries())
      expect(Math.abs(Math.log(limit / limits[index]))).toBeLessThan(Math.log(4));
    const [low, high] = answer.intervals.saturationThroughput;
    expect([low < 120, high > 120, answer.saturation.confidence]).toEqual([true, true, 'low']);
    expect(verdict).toMatch(/saturation between .* not certain.*--servers server=N/);
    expect(fitted.fitError).toBeNull();
  });
});

test('a load past half of saturation, with its servers counted, has high confidence', () => {
  const { answer } = followed([...simulate(oneStation(8, {}), { interactions: 8000 })], { length: 2000 });
  expect(answer.saturation.confidence).toBe('high');
});

test('an arrival rate asked about is of successes', () => {
  const events = [
    ...simulate({ arrivalRate: 20, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.02 }] }, { interactions: 8000 }),
  ];
  const someFail = events.map((event, index) =>
    event.kind === 'terminal' && index % 8 === 1 ? { ...event, failed: true } : event,
  );
  const { fitted, results } = followed(someFail, { length: 'all' });
  const share = 1 - results[0].failures / results[0].interactions;
  const answer = plan(fitted, { arrivalRate: 40 * share });
  expectWithin(answer.stations[0].utilization, 0.8, 0.05);
  expectWithin(answer.saturation.throughput, 50 * share, 0.05);
  expect(answer.throughput).toBeCloseTo(40 * share, 6);
});
