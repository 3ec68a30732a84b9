import { describe, expect, test } from 'vitest';
import { counterWindows, parseDefinitions, parseMatchers } from './index';
import { START, host, measured, requests, scraped } from './testing/scrapes';

const near = (value) => expect.closeTo(value, 6);
const at = { instance: 'a:8080' };
const steady = requests(at, (time) => 20 * time);
const machine = host('a:9100', 4, (time) => 0.3 * time);

describe('definitions', () => {
  test("a host's work leaves out waiting for I/O, however its scrapes are timed", () => {
    const { rate, of, found } = measured([steady, host('a:9100', 4, (time) => 0.3 * time, { from: 4 })]);
    expect(rate).toEqual(near(20));
    expect(of.cpu).toMatchObject({ servers: 4, busy: near(1.2), host: 'a' });
    expect(found).toEqual({});
  });

  test('idle time alone is enough', () => {
    const idle = machine.filter(({ labels }) => labels.mode === 'idle' || labels.mode === 'iowait');
    expect(measured([steady, idle]).of.cpu).toMatchObject({ servers: 4, busy: near(1.2) });
  });

  test('milliseconds become seconds, errors are failures, and probes are no load', () => {
    const series = (suffix, http_route, http_status_code, perSecond) =>
      scraped(
        `http_server_duration_milliseconds_${suffix}`,
        { job: 'web', http_method: 'GET', http_route, http_status_code },
        (time) => perSecond * time,
      );
    const all = [
      series('count', '/a', '200', 9),
      series('sum', '/a', '200', 450),
      series('count', '/healthz', '200', 5),
    ];
    expect(measured([...all, series('count', '/a', '503', 1), series('sum', '/a', '503', 50)]).classes).toEqual([
      { name: 'GET /a', requests: near(6000), failures: near(600), timed: near(6000), responseTime: near(300) },
    ]);
  });

  test('requests that two exporters count are counted once', () => {
    const labels = { service_name: 'web', span_kind: 'SPAN_KIND_SERVER', span_name: 'GET /' };
    const spans = scraped('traces_span_metrics_duration_milliseconds_count', labels, (time) => 20 * time);
    expect(measured([steady, spans]).rate).toEqual(near(20));
    expect(measured([spans]).rate).toEqual(near(20));
  });

  test("a pool's held time is preferred to its gauge, and a size alone makes no resource", () => {
    const pool = (metric, valueAt) =>
      scraped(`hikaricp_connections_${metric}`, { job: 'web', pool: 'db', ...at }, valueAt);
    const gauges = [steady, pool('max', () => 10), pool('active', () => 3)];
    const held = pool('usage_seconds_sum', (time) => 2 * time);
    expect(measured([...gauges, held]).of.db).toMatchObject({ servers: 10, busy: near(2), gaugedSeconds: 0 });
    expect(measured(gauges).of.db).toMatchObject({ busy: near(3), gaugedSeconds: 600 });
    expect(measured(gauges.slice(0, 2)).resources).toEqual([]);
  });

  test("a user's own come first, and a selector narrows them", () => {
    const own = [{ measures: 'requests', query: 'hits_total{kind!="ping"}', nameFrom: ['kind'], service: 'web' }];
    const hits = (kind, env) => scraped('hits_total', { kind, env }, (time) => 7 * time);
    const samples = [steady, hits('read', 'prod'), hits('ping', 'prod'), hits('read', 'test')];
    expect(measured(samples, { own, selector: '{env=~"pro.|"}' })).toMatchObject({
      rate: near(7),
      classes: [{ name: 'read' }],
    });
  });

  test('bad ones are refused', () => {
    expect(() => parseDefinitions([{ measures: 'cpu', query: 'x' }])).toThrow('0.measures');
    expect(() => parseDefinitions([{ measures: 'requests', query: 'increase(x[5m])' }])).toThrow('rate()');
    expect(() => parseMatchers('job="a"} or vector(1)')).toThrow('conditions on labels');
    expect(() => parseMatchers('job=~"("')).toThrow('no regular expression');
  });
});

describe('faults leave the rates as they were, and are counted:', () => {
  const without = (samples, from, to) => samples.filter(({ time }) => time < START + from || time > START + to);
  const frozen = machine.map((sample) => {
    const isFrozen = sample.time > START + 450;
    const last = machine.find(({ labels, time }) => labels === sample.labels && time === START + 450);
    return isFrozen ? { ...sample, value: last.value } : sample;
  });
  test.each([
    ['a reset', [requests(at, (time) => 20 * (time < 300 ? time + 5000 : time - 298)), machine], 'counter-resets', 1],
    ['a missed scrape', [without(steady, 100, 110), machine], 'counter-gaps', 1],
    ['a long gap in the requests', [without(steady, 100, 400), machine], 'counter-gaps', 1],
    ["a long gap in the host's", [steady, without(machine, 100, 300)], 'counter-gaps', 16],
    ['a stale marker', [requests(at, (time) => (time === 300 ? NaN : 20 * time)), machine], 'counter-gaps', 1],
    ['samples twice, and backwards', [steady.toReversed(), machine, steady], 'repeated-samples', 41],
    [
      'two scrapers',
      [steady, requests({ ...at, prometheus_replica: 'b' }, (time) => 20 * time), machine],
      'repeated-series',
      1,
    ],
    [
      'two jobs',
      [steady, machine, host('a:9100', 4, (time) => 0.3 * time, {}, { job: 'again' })],
      'repeated-series',
      16,
    ],
    ['a host that stops', [steady, without(machine, 460, 600)], 'samples-missing', undefined],
    ['a host that repeats itself', [steady, frozen], 'samples-missing', undefined],
  ])('%s', (_, samples, code, count) => {
    const { rate, of, found } = measured(samples);
    expect([rate, of.cpu.busy, of.cpu.servers]).toEqual([near(20), near(1.2), 4]);
    expect(found[code].count).toBe(count);
  });

  test('thinning keeps totals, resets included', () => {
    const range = { to: 86_400 };
    const samples = [
      requests(at, (time) => 20 * (time % 30_000), range),
      host('a:9100', 1, (time) => 0.3 * time, range),
    ];
    const { rate, of, found } = measured(samples, { limits: { series: 10, samplesKept: 2000 } });
    expect([rate, of.cpu.busy]).toEqual([near(20), near(0.3)]);
    expect(found).toMatchObject({ 'counter-resets': { count: 2 }, 'samples-thinned': {} });
  });

  test('too many series or windows are refused', () => {
    expect(() => measured([machine], { limits: { series: 10, samplesKept: 2000 } })).toThrow('over 10 series');
    expect(() => [...counterWindows(measured([steady]).set.systems(), 0.001)]).toThrow('600,000 windows');
  });
});

describe('clocks', () => {
  const range = { to: 3600 };
  const countAt = (time) => 20 * time + 300 * Math.sin(time / 37) + 400 * Math.sin(time / 59) + 700;
  const busyAt = (time) => 0.01 * countAt(time) - 7;
  const load = requests(at, countAt, range);
  const report = (hours, own = range) =>
    host('a:9100', 1, busyAt, { ...own, clock: 3600 * hours }).map((sample) => ({ ...sample, isLocalTime: true }));

  test("a host's is set by when its load rises and falls", () => {
    const { slices, found } = measured([load, host('a:9100', 1, busyAt, { ...range, clock: 90 })]);
    expect(found).toEqual({ 'clocks-differ': { resource: 'cpu', seconds: 90 } });
    for (const [, , , busyTime, count] of slices.flatMap(({ busy }) => busy))
      expect(busyTime / count).toEqual(near(0.01));
  });

  test('one that is right is left alone', () => {
    expect(measured([load, host('a:9100', 1, busyAt, range)]).found).toEqual({});
  });

  test("a report's zone is inferred from its range, or from its load", () => {
    const brief = requests(at, (time) => 20 * time);
    expect(measured([brief, report(5.5, { to: 600 })]).found['zone-inferred']).toEqual({ offset: 19_800 });
    expect(measured([load, report(-8, { to: 20_000 })]).found['zone-inferred']).toEqual({ offset: -28_800 });
    expect(() => measured([brief, report(-8, { to: 20_000 })])).toThrow(
      /overlap in \d+ zones; give its zone with --zone/,
    );
  });
});

describe('a fleet', () => {
  function pod(service, name, perSecond, range = {}) {
    const labels = { namespace: 'shop', pod: name };
    const age = (time) => time - (range.from ?? 0);
    const usage = (container, cores) =>
      scraped('container_cpu_usage_seconds_total', { ...labels, container }, (time) => cores * age(time), range);
    return [
      requests({ ...labels, job: service }, (time) => perSecond * age(time), range),
      usage('app', 0.01 * perSecond),
      // The pod's total.
      usage('', 0.01 * perSecond),
      scraped('kube_pod_container_resource_limits', { ...labels, container: 'app', resource: 'cpu' }, () => 0.5, range),
      scraped(
        'kube_pod_container_resource_limits',
        { ...labels, container: 'app', resource: 'memory' },
        () => 1e9,
        range,
      ),
    ].flat();
  }

  test('is one system a service, with its replicas pooled', () => {
    const { all } = measured([pod('cart', 'cart-0', 10), pod('cart', 'cart-1', 30), pod('web', 'web-0', 5), machine]);
    expect(all).toMatchObject([
      { name: 'cart', rate: near(40), of: { cpu: { servers: 1, copies: 2, busy: near(0.4) } } },
      { name: 'web', rate: near(5), of: { cpu: { servers: 0.5, copies: 1, busy: near(0.05) } } },
    ]);
    expect(all[0].replicas).toEqual([
      ['cart-0', 600, near(6000), near(12_000)],
      ['cart-1', 600, near(18_000), near(12_000)],
    ]);
  });

  test('counts a replica only while it is there', () => {
    const pods = [
      pod('web', 'web-0', 10),
      pod('web', 'web-1', 10, { to: 150 }),
      pod('web', 'web-2', 10, { from: 300 }),
    ];
    const { rate, of, found } = measured(pods);
    expect(rate).toEqual(near((6000 + 1500 + 3000) / 600));
    expect(of.cpu).toMatchObject({ servers: 1, serverTime: near(0.5 * (600 + 150 + 300)), busyTime: near(105) });
    expect(found).toEqual({ 'replicas-changed': { count: 2 } });
  });

  test("pools its replicas' hosts, and keeps another host apart", () => {
    const second = [requests({ instance: 'b:8080' }, (time) => 20 * time), host('b:9100', 4, (time) => 0.3 * time)];
    const { of, found } = measured([steady, machine, ...second, host('db:9100', 2, (time) => 0.5 * time)]);
    expect(of).toMatchObject({
      'cpu@web': { servers: 8, copies: 2, busy: near(2.4) },
      'cpu@db': { servers: 2, busy: near(1) },
    });
    expect(found).toEqual({ 'hosts-assumed': { system: 'web', hosts: ['db'] } });
  });

  test('gives a trace the requests of the service at which it enters, and the resources of all that it visits', () => {
    const cart = pod('cart', 'cart-0', 30).map((each) => ({ ...each, labels: { ...each.labels, uri: '/cart' } }));
    const { set } = measured([cart, pod('web', 'web-0', 5), pod('mail', 'mail-0', 1)]);
    const system = set.systemFor({
      name: 'shop',
      stations: new Set(['web', 'cart']),
      classes: new Map([['GET /', 9]]),
    });
    expect(system.rateIn(system.range)).toEqual(near(5));
    expect(system.meters.map(({ resource }) => resource.name)).toEqual(['cpu@cart/app', 'cpu@web/app']);
  });
});
