import { simulate } from '@kneepoint/simulator';
import { expectWithin, summarize } from '@kneepoint/testing';
import { addInterval, emptyCounters, mergeCounters } from '@kneepoint/windows';
import { describe, expect, test } from 'vitest';
import { analyzeWindow } from './index';

const RATE = 20;
const SECONDS = 200;

function traceOf(stations, hosts = {}) {
  const events = [...simulate({ arrivalRate: RATE, stations }, { duration: SECONDS })];
  return events.map((event) => ({
    ...event,
    kind: event.kind === 'terminal' ? event.kind : 'service',
    start: undefined,
    runsOn: hosts[event.station],
  }));
}

/** Each resource's `demand` is in server-seconds a request. */
function countersOf(events, resources, more = {}) {
  const requests = events.filter(({ kind }) => kind === 'terminal').length;
  return addInterval(emptyCounters(), {
    start: 0,
    seconds: SECONDS,
    classes: [{ name: '', requests }],
    resources: resources.map(({ demand, ...rest }) => ({ kind: 'processors', busyTime: demand * requests, ...rest })),
    ...more,
  });
}

function analyze(events, counters, options) {
  const { result } = analyzeWindow({ ...summarize(events, options)[0], counters });
  const names = result.stations.map(({ name }) => name).filter((name) => name !== 'elsewhere');
  return { ...result, names, codes: result.findings.map(({ code }) => code) };
}

const app = { name: 'app', visits: 1, serviceTime: 0.004 };
const database = { name: 'postgresql', visits: 1, serviceTime: 0.006 };
const payments = { name: 'payments', kind: 'delay', visits: 0.5, serviceTime: 0.03 };
const cpu = { name: 'cpu', servers: 1, demand: 0.01 };

describe('services on the only host', () => {
  const events = traceOf([app, database, payments], { payments: 'outside' });
  const counters = countersOf(events, [cpu]);

  test('load one station, and an outside call is a delay', () => {
    const { names, saturation, stations, codes } = analyze(events, counters);
    expect(names).toEqual(['cpu', 'payments']);
    expect(stations[0].counted.services).toEqual(['app', 'postgresql']);
    expect(stations[1].servers).toBe('infinite');
    expectWithin(saturation.throughput, 100, 0.01);
    expect(codes).toEqual(expect.arrayContaining(['services-assumed-together', 'outside-calls']));
  });

  test('give the same capacity from an unmarked tenth of their traces', () => {
    const jobs = [...new Set(events.map(({ job }) => job))];
    const kept = new Set(jobs.filter((_, index) => index % 10 === 0));
    const result = analyze(
      events.filter(({ job }) => kept.has(job)),
      counters,
    );
    expectWithin(result.saturation.throughput, 100, 0.01);
    expectWithin(result.counters.tracedShare, 0.1, 0.05);
    expectWithin(result.arrivalRate, RATE, 0.05);
    expectWithin(result.stations[1].visits, 0.5, 0.2);
  });

  test('take their rate from the trace where the counters have none', () => {
    const { saturation } = analyze(events, countersOf(events, [cpu], { classes: undefined }));
    expectWithin(saturation.throughput, 100, 0.02);
  });

  test('have low confidence if no counter covers the processors', () => {
    const { saturation, codes } = analyze(
      events,
      countersOf(events, [{ name: 'pool', kind: 'pool', servers: 2, demand: 0.02 }]),
    );
    expect(codes).toContain('processors-not-counted');
    expect(saturation.confidence).toBe('low');
  });
});

test('an outside call that queues is a station', () => {
  const events = traceOf([app, { name: 'payments', visits: 1, serviceTime: 0.03 }], { payments: 'outside' });
  const { saturation } = analyze(events, countersOf(events, [{ ...cpu, demand: 0.004 }]));
  expect(saturation.bottleneck).toBe('payments');
  expectWithin(saturation.throughput, 1 / 0.03, 0.1);
});

test('one thread on an idle host of many cores is still the limit', () => {
  const events = traceOf([{ ...app, serviceTime: 0.03 }]);
  const { saturation } = analyze(events, countersOf(events, [{ ...cpu, servers: 16, demand: 0.03 }]));
  expect(saturation.bottleneck).toBe('app');
  expectWithin(saturation.throughput, 1 / 0.03, 0.1);
});

test('a service that is full while its host is idle has a limit of its own', () => {
  const events = traceOf([{ ...app, serviceTime: 0.13, servers: 3 }]);
  const { saturation } = analyze(events, countersOf(events, [cpu]));
  expect(saturation.bottleneck).toBe('app');
  expectWithin(saturation.throughput, 3 / 0.13, 0.1);
});

test('a model with overlaps is simulated as it is solved', () => {
  const stations = [{ name: 'pool', visits: 1, serviceTime: 0.1, servers: 4, overlap: 0.5 }];
  const [{ responses }] = summarize([...simulate({ arrivalRate: RATE, stations }, { interactions: 10_000 })]);
  // That of two servers of 50 ms, half busy.
  expectWithin(responses.mean, 0.05 / (1 - 0.5 ** 2), 0.05);
});

test('users and arrivals share a counted host and pool', () => {
  const classes = [
    { name: 'people', users: 10, thinkTime: 1, stations: { app: { visits: 1 }, postgresql: { visits: 1 } } },
    { name: 'feed', arrivalRate: 10, stations: { app: { visits: 1 }, postgresql: { visits: 1 } } },
  ];
  const stations = [app, database].map(({ name, serviceTime }) => ({ name, serviceTime }));
  const events = [...simulate({ classes, stations }, { duration: SECONDS })].map((event) => ({
    ...event,
    kind: event.kind === 'terminal' ? event.kind : 'service',
  }));
  const pool = { name: 'pool', kind: 'pool', servers: 10, demand: 0.006 };
  const result = analyze(events, countersOf(events, [cpu, pool]));
  expect(result.classes.map(({ kind }) => kind)).toEqual(['closed', 'open']);
  expect(result.saturation.bottleneck).toBe('cpu');
  expectWithin(result.saturation.throughput, 100, 0.05);
  expectWithin(result.stations[1].predicted.utilization, result.stations[1].observed.utilization, 0.05);
});

describe('among several hosts', () => {
  const events = traceOf([app, database], { app: 'web-1' });
  const counters = countersOf(events, [
    { name: 'cpu@web-1', host: 'web-1.example.net:9100', servers: 1, demand: 0.004 },
    { name: 'cpu@db-1', host: 'db-1', servers: 1, demand: 0.006 },
  ]);

  test('a service is placed by its attribute, and nothing is assumed of one that has none', () => {
    const { names, codes } = analyze(events, counters);
    expect(names).toEqual(['cpu@db-1', 'cpu@web-1', 'postgresql']);
    expect(codes).toContain('services-not-counted');
  });

  test('configuration places it', () => {
    const { names, codes, saturation } = analyze(events, counters, { hosts: new Map([['postgresql', 'db-1']]) });
    expect(names).toEqual(['cpu@db-1', 'cpu@web-1']);
    expect(codes).not.toContain('services-not-counted');
    expect(saturation.bottleneck).toBe('cpu@db-1');
  });
});

describe('counters alone', () => {
  const [empty] = summarize(traceOf([app]));
  const blank = {
    ...empty,
    duration: 0,
    responses: { count: 0, mean: 0, squaredDeviations: 0 },
    stations: [],
    detail: undefined,
  };
  const resultOf = (counters) => analyzeWindow({ ...blank, counters }).result;
  const minute = (index, requests, more = {}) =>
    addInterval(emptyCounters(), {
      start: 60 * index,
      seconds: 60,
      classes: [{ name: '', requests, responseTime: (more.response ?? 0.01) * requests, failures: more.failures }],
      resources: [{ name: 'cpu', kind: 'processors', servers: 8, busyTime: 0.01 * requests + (index % 2) }],
      replicas: more.replicas,
    });

  test('count only successes, and tell of the busiest replica', () => {
    const replicas = new Map([
      ['a', 4500],
      ['b', 1500],
    ]);
    const { saturation, failures, findings } = resultOf(minute(0, 6000, { failures: 600, replicas }));
    expect(failures).toBe(600);
    expectWithin(saturation.throughput, 0.9 * 800, 0.001);
    expect(findings.find(({ code }) => code === 'uneven-balance').parameters).toEqual({ replica: 'a', factor: 1.5 });
  });

  test('give high confidence at a light load only if they cover the whole response', () => {
    const hourOf = (response) =>
      Array.from({ length: 60 }, (_, index) => minute(index, 4000 + 100 * index, { response })).reduce(mergeCounters);
    expect(resultOf(hourOf(0.0105)).saturation.confidence).toBe('high');
    expect(resultOf(hourOf(0.05)).saturation.confidence).toBe('medium');
  });
});
