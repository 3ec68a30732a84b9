import { HOUSEKEEPING } from '@kneepoint/priors';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { HousekeepingFilter, isUsualClass } from './index';

const request = (name, arrive, system = 'shop') =>
  ['service', 'terminal'].map((kind) => ({
    system,
    job: 'u',
    station: kind,
    kind,
    class: name,
    arrive,
    end: arrive + 0.5,
  }));
const filtered = (events) => {
  const filter = new HousekeepingFilter({});
  return [...filter.add(events), ...filter.finish()];
};
const classes = (events) => events.filter(({ kind }) => kind === 'terminal').map((event) => event.class);

test.each([
  ...['GET /health', 'HEAD /readyz/', '/-/healthy', 'GET /q/health/live', 'GET /shop/actuator/prometheus', '/metrics'],
  ...['Health check', 'grpc.health.v1.Health/Watch', 'https://shop.example/healthz?full=1', 'GET /ping HTTP/1.1'],
])('%s is housekeeping', (name) => expect(isUsualClass(name)).toBe(true));

test.each([
  ...['GET /health/records', 'GET /healthcare', 'POST /metrics', 'GET /api/metrics', 'GET /patients/*/health'],
  ...['GET /live', 'GET /status', 'GET /shipping', 'Health insurance', 'GET /', ''],
])('%s is not', (name) => expect(isUsualClass(name)).toBe(false));

test('each system is judged alone', () => {
  const events = [...request('/healthz', 1, 'idle'), ...request('/healthz', 2), ...request('/cart', 3)];
  const left = filtered(events).filter(({ kind }) => kind === 'terminal');
  expect(left).toMatchObject([
    { system: 'shop', class: '/cart' },
    { system: 'idle', class: '/healthz' },
  ]);
});

test('a load test of a health check is not held back for ever', () => {
  const filter = new HousekeepingFilter({});
  const events = Array.from({ length: HOUSEKEEPING.eventsToAwaitUsers }, (_, time) => request('/healthz', time)).flat();
  expect(filter.add(events)).toHaveLength(events.length);
  expect(classes(filter.add([...request('/cart', 1e6), ...request('/healthz', 2e6)]))).toEqual(['/cart']);
});

test('batches, restarts, previews and a second filtering change nothing, and no work is lost', async () => {
  const names = fc.array(fc.constantFrom('/healthz', '/metrics', '/cart'), { maxLength: 6 });
  const property = fc.property(names, fc.nat(12), (requests, cut) => {
    const events = requests.flatMap((name, time) => request(name, time));
    const whole = filtered(events);
    const real = requests.filter((name) => name === '/cart');
    expect(classes(whole)).toEqual(real.length > 0 ? real : requests);
    expect(whole.filter(({ kind }) => kind === 'service')).toHaveLength(requests.length);
    expect(filtered(whole)).toEqual(whole);

    const before = new HousekeepingFilter({});
    const early = before.add(events.slice(0, cut));
    expect([...early, ...before.preview('shop', events.slice(cut))]).toEqual(whole);
    const after = new HousekeepingFilter({});
    for (const saved of before.save()) after.restore(JSON.parse(JSON.stringify(saved)));
    expect([...early, ...after.add(events.slice(cut)), ...after.finish()]).toEqual(whole);
  });
  await fc.assert(property, { seed: 1 });
});
