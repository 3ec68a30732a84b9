import { describe, expect, test } from 'vitest';
import {
  Attributes,
  SpanSystems,
  SpanTally,
  SpellingsBySystem,
  compareEvents,
  eventsOfTrace,
  separateTwins,
} from './index';
import { assemble, span } from './testing/traces';

const options = { systemAttribute: 'service.namespace' };

/** From "system id<parent service kind start-end name". A system of "-" is none. */
function of(text, attributes = {}, fields = {}) {
  const [system, ...rest] = text.split(' ');
  const resource = Attributes.from(system === '-' ? [] : [['service.namespace', system]], options);
  return span(rest.join(' '), attributes, { options, resource, ...fields });
}

function cut(spans, more = {}) {
  const given = spans.map((each) => (typeof each === 'string' ? of(each) : each));
  const events = eventsOfTrace(given, { ...options, ...more }, new SpanTally());
  const staysOf = (system) =>
    events
      .filter((event) => event.system === system)
      .sort(compareEvents)
      .map(({ station, arrive, end }) => `${station} ${Math.round(arrive * 1000)}-${Math.round(end * 1000)}`)
      .join(', ');
  return { events, staysOf, marked: events.filter(({ spanCount }) => spanCount !== undefined) };
}

describe("a span's system", () => {
  test('is read only when it is asked for, and only from the resource', () => {
    const resource = Attributes.from([['service.namespace', ' shop ']], options);
    expect(span('a web server 0-1', {}, { resource }).system).toBeUndefined();
    expect(span('a web server 0-1', { 'service.namespace': 'own' }, { options, resource }).system).toBe('shop');
    expect(of('- a web server 0-1', { 'service.namespace': 'own' }).system).toBeUndefined();
  });

  test.each([
    ['deployment.environment.name', 'deployment.environment'],
    ['deployment.environment', 'deployment.environment.name'],
  ])('is found by %s under %s', (systemAttribute, written) => {
    expect(span('a web server 0-1', { [written]: 'live' }, { options: { systemAttribute } }).system).toBe('live');
  });

  test('is the one that is given, where the resource names none', () => {
    const { marked } = cut(['- a web server 0-10', '- b<a web internal 1-2'], { system: 'rest' });
    expect(marked).toMatchObject([{ system: 'rest', spanCount: 2, spanFlaws: { withoutSystem: 2 } }]);
  });
});

describe('a trace that crosses systems', () => {
  const call = (text) => of(text, { 'server.address': 'pay' });
  const crossing = [
    of('shop a web server 0-100 buy'),
    call('shop b<a web client 10-40'),
    of('bank c<b ledger server 12-38 charge'),
    of('bank d<c ledger client 20-30', { 'db.system': 'redis' }),
    call('shop e<a web client 50-70'),
    of('bank f<e ledger server 52-68 refund'),
  ];

  test('is a call outside for the caller, and a request for the callee', () => {
    const { events, staysOf, marked } = cut(crossing);
    expect(staysOf('shop')).toBe('web 0-10, pay 10-40, web 40-50, pay 50-70, web 70-100, terminal 0-100');
    expect(staysOf('bank')).toBe(
      'ledger 12-20, redis 20-30, ledger 30-38, terminal 12-38, ledger 52-68, terminal 52-68',
    );
    expect(events.find(({ station }) => station === 'pay').runsOn).toBe('outside');
    expect(events.map(({ system }) => system).join()).toMatch(/^(bank,)+(shop,?)+$/);
    expect(marked.map((event) => [event.class, event.spanCount, event.spanFlaws, event.spanCallees])).toEqual([
      ['charge', 2, undefined, [['redis', 0, 1]]],
      ['refund', 1, undefined, undefined],
      ['buy', 3, undefined, undefined],
    ]);
  });

  test('does not make one user of two calls, and does not depend on the order of its spans', () => {
    const { events, marked } = cut(crossing);
    expect(marked[0].job).not.toBe(marked[1].job);
    expect(cut(crossing.toReversed()).events).toEqual(events);
  });

  test('counts an entry that was sent twice once', () => {
    expect(cut([...crossing, { ...crossing[2] }]).staysOf('bank')).toBe(cut(crossing).staysOf('bank'));
  });

  test("is cut between the two ends of a call that share Zipkin's one id", () => {
    const { staysOf } = cut([
      'shop a web server 0-50',
      call('shop b<a web client 10-40'),
      'bank b<a ledger server 12-38',
    ]);
    expect(staysOf('shop')).toBe('web 0-10, pay 10-40, web 40-50, terminal 0-50');
    expect(staysOf('bank')).toBe('ledger 12-38, terminal 12-38');
  });

  test('gives the caller a call where it recorded none, on its own clock', () => {
    const { staysOf, marked } = cut(['shop a web server 0-50', 'bank b<a ledger server 1010-1030']);
    expect(staysOf('shop')).toBe('web 0-30, ledger 30-50, terminal 0-50');
    expect(marked.map(({ spanCount }) => spanCount)).toEqual([1, 1]);
  });

  test('does not make the caller wait for a consumer', () => {
    const { staysOf } = cut(['shop a web server 0-50', 'mail b<a sender consumer 10-90']);
    expect(staysOf('shop')).toBe('web 0-50, terminal 0-50');
    expect(staysOf('mail')).toBe('sender 10-90, terminal 10-90');
  });

  test("keeps a callee apart from the caller's own service of that name", () => {
    const spans = ['east a pay server 0-50', call('east b<a pay client 10-40'), 'west c<b pay server 12-38'];
    expect(cut(spans).staysOf('east')).toBe('pay 0-10, pay@west 10-40, pay 40-50, terminal 0-50');
  });

  test('is sampled in every system if its root was', () => {
    const root = of('shop a web server 0-100', { 'sampler.type': 'probabilistic', 'sampler.param': '0.1' });
    expect(cut([root, ...crossing.slice(1)]).marked.map(({ sampling }) => sampling)).toEqual([0.1, 0.1, 0.1]);
  });

  test('charges a missing parent to the request in which it was lost', () => {
    const { marked } = cut([...crossing, 'bank x<lost ledger internal 55-60']);
    expect(marked.map(({ spanFlaws }) => spanFlaws)).toEqual([undefined, { orphans: 1, adopted: 1 }, undefined]);
  });

  test('is two whole traces where two systems have the same ids', () => {
    const spans = ['a web server 0-50', 'b<a web client 10-40', 'c<b api server 12-38'];
    const { staysOf } = cut(['east', 'west'].flatMap((system) => spans.map((each) => `${system} ${each}`)));
    expect([staysOf('east'), staysOf('west')]).toEqual([assemble(spans).stays, assemble(spans).stays]);
  });
});

describe("a trace's last event", () => {
  const flawsOf = (spans, given = {}) => cut(spans, given).events.at(-1).spanFlaws;

  test('tells of what casts doubt, and not of a repeat', () => {
    expect(flawsOf(['s a web server 0-9', 's a web server 0-9'])).toBeUndefined();
    expect(flawsOf(['s b<a web server 0-9'])).toEqual({ orphans: 1, rootless: 1 });
    expect(flawsOf(['s b<a web server 0-9'], { orphanRoots: true })).toBeUndefined();
    expect(flawsOf(['s a unknown_service:node server 0-9'])).toEqual({ unnamed: 1 });
    const unfinished = of('s a web server 0-9', {}, { end: undefined });
    expect(flawsOf([unfinished, 's b<a web internal 1-2'])).toEqual({ unfinished: 1, unfinishedRoots: 1, orphans: 1 });
  });

  test('is a stay in a health check, whose interaction is taken out', () => {
    const { events } = cut([of('s a web server 0-9', { 'http.route': '/healthz', 'http.request.method': 'GET' })]);
    expect(events.at(-1)).toMatchObject({ station: 'web', spanCount: 1 });
  });
});

describe('systems that are read together', () => {
  test('are each judged by their own trace ids', () => {
    const systems = new SpanSystems(options);
    const events = Array.from({ length: 400 }, (_, index) => {
      const share = index % 2 ? 1 : 0.1;
      const bits = Math.floor(((index + 0.5) / 400) * share * 2 ** 32);
      const traceId = `${'9e3779b9'.repeat(2)}${bits.toString(16).padStart(8, '0')}7f4a7c15`;
      return systems.eventsOf([of(`${index % 2 ? 'whole' : 'sampled'} a web server 0-9`, {}, { traceId })]).at(-1);
    });
    const [sampled, whole] = systems.markSampled(events);
    expect(sampled.sampling).toBeCloseTo(0.1, 2);
    expect(whole.sampling).toBeUndefined();
    const samplers = systems.findings().filter(({ code }) => code === 'unmarked-sampling');
    expect(samplers.map(({ parameters }) => parameters.ofSystem)).toEqual(['sampled']);
  });

  test('keep their own spellings, and events that are timed alike', () => {
    const stay = { job: 'j', kind: 'service', arrive: 1, end: 2 };
    const events = () => [
      { ...stay, system: 'a', station: 'mssql' },
      { ...stay, system: 'b', station: 'microsoft.sql_server' },
      { ...stay, system: 'c', station: 'mssql' },
    ];
    expect(separateTwins(new SpellingsBySystem().unify(events()))).toEqual(events());
  });
});
