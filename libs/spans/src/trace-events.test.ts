import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SpanTally, compareEvents, eventsOfTrace, separateTwins } from './index';
import { assemble, span } from './testing/traces';

const postgres = { 'db.system.name': 'postgresql' };
const root = 'a web server 0-100';

describe('stations', () => {
  test('a service has its own time, which includes its internal spans and the network to those it calls', () => {
    const { stays, events } = assemble([root, 'b<a web internal 5-90', 'c<b web client 10-60', 'd<c pay server 12-58']);
    expect(stays).toBe('web 0-12, pay 12-58, web 58-100, terminal 0-100');
    expect(events.map(({ kind, start }) => start ?? kind)).toEqual(['service', 'service', 'service', 'terminal']);
  });

  test('a call that nothing answers is a station, with the spans inside it', () => {
    const spans = [root, span('b<a web client 10-60', postgres), 'c<b web internal 11-20'];
    expect(assemble(spans).stays).toBe('web 0-10, postgresql 10-60, web 60-100, terminal 0-100');
  });

  test("a call that wraps the driver's is its caller's work", () => {
    const spans = [root, 'b<a web client 5-70', span('c<b web client 10-60', postgres)];
    expect(assemble(spans).stays).toBe('web 0-10, postgresql 10-60, web 60-100, terminal 0-100');
  });

  test.each([
    [span('b<a web client 10-30 pg-pool.connect', postgres)],
    [span('b<a web internal 10-30 HikariDataSource.getConnection')],
  ])('waiting for a connection and using it are one visit to the database', (wait) => {
    const spans = [root, wait, span('c<a web client 32-60', postgres)];
    expect(assemble(spans).stays).toBe('web 0-12, postgresql 12-60, web 60-100, terminal 0-100');
  });

  test('a consumer is load, but its producer does not wait for it', () => {
    const spans = [root, span('b<a web producer 10-15', { 'messaging.system': 'kafka' }), 'c<b mail consumer 50-300'];
    const { stays, notes } = assemble(spans);
    expect(stays).toBe('web 0-10, kafka 10-15, web 15-100, terminal 0-100, mail 50-300');
    expect(notes).toContain('The parent did not wait for 1 span.');
  });

  test('the two ends of a call may share an id', () => {
    const spans = [root, 'b<a web client 10-60', 'b<a pay server 20-50', span('c<b pay client 30-40', postgres)];
    expect(assemble(spans).stays).toBe('web 0-20, pay 20-30, postgresql 30-40, pay 40-50, web 50-100, terminal 0-100');
  });

  test('a call made from the callback of another is taken out of the span that waits for it', () => {
    const spans = [
      root,
      span('b<a web client 10-20', postgres),
      span('c<b web client 30-50', { 'db.system': 'redis' }),
    ];
    expect(assemble(spans).stays).toBe(
      'web 0-10, postgresql 10-20, web 20-30, redis 30-50, web 50-100, terminal 0-100',
    );
  });

  test.each([
    [{ 'peer.service': 'ledger', ...postgres }, 'ledger'],
    [{ ...postgres, 'server.address': 'orders.internal' }, 'postgresql@orders.internal'],
    [{ 'db.system': 'mysql', 'net.peer.name': 'localhost' }, 'mysql'],
    [{ 'url.full': 'https://ops:secret@bank.example:8443/pay?key=secret' }, 'bank.example:8443'],
    [{ 'peer.service': 'terminal' }, 'terminal service'],
    [{}, 'called by web'],
  ])('%o is named %s', (attributes, name) => {
    expect(span('b<a web client 1-2', attributes).callee).toBe(name);
  });
});

describe('jobs and classes', () => {
  test("every event has the session and the root's route", () => {
    const first = span(root, { 'http.route': '/cart/:id', 'http.request.method': 'PUT' });
    const { events } = assemble([first, span('b<a pay server 10-20', { 'session.id': 's7' })], { system: 'shop' });
    expect(events.map((event) => `${event.system} ${event.job} ${event.class}`)).toEqual(
      Array(4).fill('shop s7 PUT /cart/:id'),
    );
  });

  test('another attribute may be the job, and without one the trace is', () => {
    const options = { jobAttribute: 'user' };
    expect(assemble([span(root, { user: 'ada', 'session.id': 's' }, { options })]).events[0].job).toBe('ada');
    const { events, notes } = assemble([span(root, { 'session.id': 's' }, { options })], options);
    expect(events[0].job).toBe('t');
    expect(notes).toContain('There is no user in 1 of 1 trace');
  });

  test.each([
    ['GET', { 'url.path': '/users/ada' }, 'GET /users'],
    ['GET /v2/orders/1234/lines?token=secret', {}, 'GET /v2/orders/*/lines'],
    ['GET https://ops:secret@shop.example/cart', {}, 'GET /cart'],
  ])('the class of %s has nothing that is particular to one request', (name, attributes, operation) => {
    expect(span(root, attributes, { name }).operation).toBe(operation);
  });
});

describe('mending', () => {
  test('parallel children count in full, and are taken out of their parent once', () => {
    const { stays, notes } = assemble([root, 'b<a left server 10-60', 'c<a right server 20-80']);
    expect(stays).toBe('web 0-10, left 10-60, right 20-80, web 80-100, terminal 0-100');
    expect(notes).toContain('Children ran in parallel in 1 of 1 trace');
  });

  test('calls timed exactly alike stay distinct', () => {
    const { events } = assemble([root, ...['b', 'c', 'd'].map((id) => span(`${id}<a web client 10-60`, postgres))]);
    const calls = separateTwins(events.sort(compareEvents)).filter(({ station }) => station === 'postgresql');
    expect(calls.map(({ arrive }) => arrive)).toEqual([0.01, 0.009999, 0.009998]);
  });

  test('a service on a wrong clock is centred in the call to it, with its children', () => {
    const spans = [
      root,
      'b<a web client 10-60',
      'c<b pay server 5000-5040',
      span('d<c pay client 5010-5020', postgres),
    ];
    const { stays, notes } = assemble(spans);
    expect(stays).toBe('web 0-15, pay 15-25, postgresql 25-35, pay 35-55, web 55-100, terminal 0-100');
    expect(notes).toContain('Moved 1 span by up to 4985 ms');
  });

  test('a server that outlasts the call to it keeps all its work', () => {
    expect(assemble([root, 'b<a web client 10-60', 'c<b pay server 12-200']).stays).toBe(
      'web 0-12, web 60-100, terminal 0-100, pay 12-200',
    );
  });

  test('calls that overlap only because their starts were rounded are put in turn', () => {
    const { stays, notes } = assemble(['a web server 0-9.5', 'b<a left server 0-4.6', 'c<a right server 4-8']);
    expect(stays).toBe('left 0-4.6, right 4.6-8.6, web 8.6-9.5, terminal 0-9.5');
    expect(notes).not.toContain('parallel');
  });

  test('an orphan goes under the span that was open at the time', () => {
    const { stays, notes } = assemble([root, 'c<lost pay server 20-50']);
    expect(stays).toBe('web 0-20, pay 20-50, web 50-100, terminal 0-100');
    expect(notes).toContain('The parent is missing for 1 span, of which 1 could');
  });

  test('a service that answers only some calls is said to have lost spans', () => {
    const calls = ['b<a web client 10-30', 'c<a web client 40-60'].map((text) =>
      span(text, { 'server.address': 'pay.internal' }),
    );
    const { stays, notes } = assemble([root, ...calls, 'd<b pay server 10-30']);
    expect(stays).toBe('web 0-10, pay 10-30, web 30-40, pay.internal 40-60, web 60-100, terminal 0-100');
    expect(notes).toContain('No span answered 1 call to what answers others, such as "pay.internal"');
  });

  test('a trace with no root is load, and an interaction only on request', () => {
    expect(assemble(['c<lost pay server 20-50']).stays).toBe('pay 20-50');
    expect(assemble(['c<lost pay server 20-50'], { orphanRoots: true }).stays).toBe('pay 20-50, terminal 20-50');
  });

  test('a repeated span counts once, and a cycle ends', () => {
    const { stays, tally } = assemble([root, root, 'x<y pay server 200-230', 'y<x pay internal 210-220']);
    expect(stays).toBe('web 0-100, terminal 0-100, pay 200-230');
    expect(tally).toMatchObject({ repeated: 1, orphans: 1, interactions: 1 });
  });

  test('a trace may be nested as deep as it is long', () => {
    const chain = Array.from({ length: 50_000 }, (_, index) => `s${index + 1}<s${index} web internal 1-99`);
    expect(assemble(['s0 web server 0-100', ...chain]).stays).toBe('web 0-100, terminal 0-100');
  });

  test('any spans give valid events, one for each root, in whatever order they come', async () => {
    const kinds = fc.constantFrom('server', 'client', 'internal', 'producer', 'consumer');
    const names = fc.constantFrom('work', 'pool.acquire');
    const one = fc.tuple(
      fc.nat(12),
      fc.constantFrom('web', 'pay'),
      kinds,
      fc.nat(40),
      fc.nat(400),
      names,
      fc.boolean(),
    );
    await fc.assert(
      fc.property(fc.array(one, { maxLength: 10 }), (rows) => {
        const spans = rows.map(([parent, service, kind, start, tenths, name, isQuery], index) =>
          span(
            `s${index}${parent > 10 ? '' : `<s${parent}`} ${service} ${kind} ${start}-${start + tenths / 10} ${name}`,
            isQuery ? postgres : {},
          ),
        );
        const { events } = assemble(spans);
        expect(assemble(spans.toReversed()).events).toEqual(events);
        expect(events.filter(({ kind }) => kind === 'terminal')).toHaveLength(
          rows.filter(([parent]) => parent > 10).length,
        );
        expect(events.filter(({ arrive, end }) => !(arrive <= end))).toEqual([]);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('sampling', () => {
  test.each([
    [{ 'sampler.type': 'probabilistic', 'sampler.param': '0.3' }, undefined, 0.3],
    [{ 'sampler.type': 'probabilistic', 'sampler.param': '1' }, undefined, undefined],
    [{ 'sampler.type': 'const', 'sampler.param': 'true' }, undefined, undefined],
    [{ 'sampler.type': 'ratelimiting', 'sampler.param': '1' }, undefined, 0],
    [{}, 'vendor=x,ot=rv:12345678901234;th:c', 0.25],
    [{}, 'ot=th:0', undefined],
    [{}, 'ot=p:3;r:10', 0.125],
    [{}, 'ot=p:63', 0],
    [{}, 'not=th:8', undefined],
    [{ SampleRate: '20' }, undefined, 0.05],
    [{ SampleRate: '1' }, undefined, undefined],
    [{ 'sampling.probability': '0.1' }, undefined, 0.1],
    [{ SampleRate: 'often' }, undefined, 0],
  ])('%o with the trace state %s is %s', (attributes, traceState, share) => {
    const { events } = assemble([root, span('b<a web internal 1-2', attributes, { traceState })]);
    expect(events.map(({ sampling }) => sampling)).toEqual([undefined, share]);
  });

  test('what the user says overrides the spans', () => {
    const spans = [span(root, { SampleRate: '20' })];
    expect([1, 0.5, 0].map((sampling) => assemble(spans, { sampling }).events[1].sampling)).toEqual([
      undefined,
      0.5,
      0,
    ]);
  });
});

test('a trace that names no user marks its last events, though they end after its response', () => {
  const marked = (attributes, ...texts) =>
    eventsOfTrace([span('a web server 0-10', attributes), ...texts.map((text) => span(text))], {}, new SpanTally())
      .filter(({ endsJob }) => endsJob)
      .map(({ station }) => station);
  expect(marked({})).toEqual(['web', 'terminal']);
  expect(marked({}, 'b<a mail consumer 5-30')).toEqual(['mail']);
  expect(marked({ 'session.id': 'someone' })).toEqual([]);
});
