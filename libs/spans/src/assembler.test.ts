import { expect, test } from 'vitest';
import {
  OpenTraces,
  RollingAssembly,
  SECOND,
  SettlingEvents,
  SpanTally,
  TraceAssembler,
  eventsOfTrace,
  separateTwins,
} from './index';
import { span } from './testing/traces';

const options = { traceWait: 1, spanLimit: 1000 };
const inTrace = (traceId, text) => span(text, {}, { traceId });
const stations = (events) => events.map(({ job, station }) => `${job} ${station}`);

function assemblerOf(spans, settings = {}) {
  const assembler = new TraceAssembler({ ...options, ...settings });
  for (const each of spans) assembler.add(each, each.end);
  return assembler;
}

/** A new one of its class, from what it saved. */
function restored(original) {
  const copy = new original.constructor(options);
  for (const record of JSON.parse(JSON.stringify([...original.save()]))) copy.restore(record);
  return copy;
}

function assembled(spans) {
  const traces = new OpenTraces(options);
  for (const each of spans) traces.add(each, each.end);
  return [...traces.assemble(Infinity)];
}

const OVERTAKEN = [inTrace('slow', 'b<a pay server 100-900'), inTrace('quick', 'a web server 200-300')];
const SLOW_ROOT = inTrace('slow', 'a web server 0-1600');
const IN_ORDER = ['slow web', 'quick web', 'quick terminal', 'slow pay', 'slow web', 'slow terminal'];

test('events wait for a trace still open that began before them', () => {
  const assembler = assemblerOf(OVERTAKEN);
  expect(assembler.release(1.5 * SECOND)).toEqual([]);
  assembler.add(SLOW_ROOT, 1.6 * SECOND);
  expect(stations(assembler.preview())).toEqual(IN_ORDER);
  expect(stations(assembler.release(3 * SECOND))).toEqual(IN_ORDER);
  expect(assembler.preview()).toEqual([]);
});

test('an open trace, and the events that wait for it, survive a checkpoint', () => {
  const traces = new OpenTraces(options);
  const events = new SettlingEvents(options);
  for (const each of OVERTAKEN) traces.add(each, each.end);
  for (const trace of traces.assemble(1.5 * SECOND)) events.add(trace);
  const laterTraces = restored(traces);
  const laterEvents = restored(events);
  expect(laterEvents.release(laterTraces.horizon(1.5 * SECOND))).toEqual([]);
  laterTraces.add(SLOW_ROOT, 1.6 * SECOND);
  for (const trace of laterTraces.assemble(3 * SECOND)) laterEvents.add(trace);
  expect(stations(laterEvents.release(laterTraces.horizon(3 * SECOND)))).toEqual(IN_ORDER);
});

test.each([
  ['failed', 'sound'],
  ['sound', 'failed'],
])("one user's traces that are timed alike come in order of id, as in a file, though %s is first", (...ids) => {
  const spans = ids.map((traceId) =>
    span('a web server 100-200', { 'session.id': 'ann' }, { traceId, hasErrorStatus: traceId === 'failed' }),
  );
  const interactions = (events) =>
    events.filter(({ kind }) => kind === 'terminal').map(({ arrive, failed }) => ({ arrive, failed }));
  const expected = [{ arrive: 0.1, failed: true }, { arrive: 0.099999 }];

  const file = new RollingAssembly((trace) => eventsOfTrace(trace, options, new SpanTally()));
  for (const each of spans) file.add(each, 0);
  expect(interactions(separateTwins([...file.finish()].flat()))).toEqual(expected);

  const [first, second] = assembled(spans);
  const topic = new SettlingEvents(options);
  topic.add(first);
  expect(interactions(topic.preview('default', [second]))).toEqual(expected);
  const resumed = restored(topic);
  resumed.add(second);
  expect(interactions(resumed.release(Infinity))).toEqual(expected);
});

test('spans that come too late are counted, and a late root still gives its response once', () => {
  const assembler = assemblerOf([inTrace('t', 'b<a pay server 100-200')]);
  expect(stations(assembler.release(2.5 * SECOND))).toEqual(['t pay']);
  for (const text of ['c<a pay server 300-400', 'a web server 0-2600', 'a web server 0-2600'])
    expect(assembler.add(inTrace('t', text), 2.6 * SECOND)).toBe(false);
  expect(stations(assembler.release(4 * SECOND))).toEqual(['t terminal']);
  expect(assembler.takeTally().late).toBe(3);
});

test('spans that come late after all the rest are told of once, by a trace still open', () => {
  const traces = new OpenTraces(options);
  traces.add(inTrace('old', 'a web server 0-100'), 0.1 * SECOND);
  for (const id of ['new', 'newer']) traces.add(inTrace(id, 'a web server 1900-2000'), 2 * SECOND);
  expect([...traces.assemble(2 * SECOND)].map(({ id }) => id)).toEqual(['old']);
  traces.add(inTrace('old', 'b<a pay server 10-20'), 2 * SECOND);
  traces.lodgeLosses();
  const flaws = (given) => [...given].flatMap(({ events }) => events.flatMap((event) => event.spanFlaws ?? []));
  expect(flaws(traces.preview(new SpanTally(), () => true))).toEqual([{ late: 1 }]);
  expect(flaws(traces.assemble(4 * SECOND))).toEqual([{ late: 1 }]);
});

test("a station's first spelling survives a checkpoint", () => {
  const call = (traceId, times, attributes) => span(`a web client ${times}`, attributes, { traceId, name: 'SELECT' });
  const [old] = assembled([call('old', '0-100', { 'db.system': 'mssql' })]);
  const [renamed] = assembled([call('new', '2000-2100', { 'db.system.name': 'microsoft.sql_server' })]);
  const first = new SettlingEvents(options);
  first.add(old);
  expect(stations(first.release(2 * SECOND))).toEqual(['old mssql', 'old terminal']);
  const second = restored(first);
  expect(stations(second.preview('default', [renamed]))).toEqual(['new mssql', 'new terminal']);
  second.add(renamed);
  expect(stations(second.release(4 * SECOND))).toEqual(['new mssql', 'new terminal']);
});

test('counts not yet reported survive a checkpoint', () => {
  const first = new OpenTraces(options);
  for (const text of ['a web server 0-100', 'a web server 0-100']) first.add(inTrace('t', text), 0.1 * SECOND);
  expect([...first.assemble(2 * SECOND)]).toHaveLength(1);
  first.add(inTrace('t', 'b<a pay server 10-20'), 2 * SECOND);
  const second = restored(first);
  expect(second.takeTally()).toMatchObject({ traces: 1, interactions: 1, repeated: 1, late: 1 });
});

test('what is held stays within the limit though time stands still, and no interaction is lost', () => {
  const assembler = assemblerOf([], { spanLimit: 100 });
  const events = [];
  for (let index = 1; index <= 2000; index++) {
    assembler.add(inTrace(`t${index}`, `a web server ${index}-${index + 1}`), 0);
    if (assembler.fullness > 1) events.push(...assembler.release(0));
    expect(assembler.fullness).toBeLessThanOrEqual(1);
  }
  expect([...events, ...assembler.preview()].filter(({ kind }) => kind === 'terminal')).toHaveLength(2000);
  expect(assembler.takeTally().hurried).toBeGreaterThanOrEqual(1900);
});

test('so do the ids of assembled traces', () => {
  const traces = new OpenTraces({ ...options, spanLimit: 100 });
  for (let index = 1; index <= 2000; index++) {
    traces.add(inTrace(`t${index}`, `a web server ${index}-${index + 1}`), 0);
    expect([...traces.makeRoom(0)].length).toBeLessThan(100);
    // Besides 100 open traces and 100 ids, there are the losses and the tally.
    expect([...traces.save()].length).toBeLessThanOrEqual(202);
  }
});

test('twins are set apart wherever they fall among thousands of events', () => {
  const events = new SettlingEvents({ sampling: 1 });
  const instants = Array.from({ length: 1000 }, (_, index) => 10 + index);
  const tripletAt = (end) =>
    [1, 2, 3].map(() => ({ system: 'shop', job: 'ann', station: 'db', kind: 'service', arrive: end - 1, end }));
  for (const end of instants.toReversed()) events.add({ id: `${end}`, events: tripletAt(end), hasRoot: false });
  const batches = [...events.releaseInBatches(Infinity)];
  expect(batches.length).toBeGreaterThan(2);
  expect(batches.flat().map(({ arrive }) => Math.round(arrive * SECOND))).toEqual(
    instants.flatMap((end) => [0, 1, 2].map((earlier) => (end - 1) * SECOND - earlier)),
  );
  expect(events.size).toBe(0);
});
