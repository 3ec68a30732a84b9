import { expect, test } from 'vitest';
import { OpenTraces, SECOND, SpanTally, TraceAssembler } from './index';
import { span } from './testing/traces';

const options = { traceWait: 1, spanLimit: 1000 };
const inTrace = (traceId, text) => span(text, {}, { traceId });
const stations = (events) => events.map(({ job, station }) => `${job} ${station}`);

function assemblerOf(spans, settings = {}) {
  const assembler = new TraceAssembler({ ...options, ...settings });
  for (const each of spans) assembler.add(each, each.end);
  return assembler;
}

test('events wait for a trace still open that began before them, and survive a checkpoint', () => {
  const first = assemblerOf([inTrace('slow', 'b<a pay server 100-900'), inTrace('quick', 'a web server 200-300')]);
  expect(first.release(1.5 * SECOND)).toEqual([]);
  const second = new TraceAssembler(options);
  second.restore(JSON.parse(JSON.stringify([...first.save()])));
  second.add(inTrace('slow', 'a web server 0-1600'), 1.6 * SECOND);
  const expected = ['slow web', 'quick web', 'quick terminal', 'slow pay', 'slow web', 'slow terminal'];
  expect(stations(second.preview())).toEqual(expected);
  expect(stations(second.release(3 * SECOND))).toEqual(expected);
  expect(second.preview()).toEqual([]);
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
  const flaws = (assembled) => [...assembled].flatMap(({ events }) => events.flatMap((event) => event.spanFlaws ?? []));
  expect(flaws(traces.preview(new SpanTally(), () => true))).toEqual([{ late: 1 }]);
  expect(flaws(traces.assemble(4 * SECOND))).toEqual([{ late: 1 }]);
});

test("a station's first spelling survives a checkpoint", () => {
  const call = (traceId, times, attributes) => span(`a web client ${times}`, attributes, { traceId, name: 'SELECT' });
  const first = assemblerOf([call('old', '0-100', { 'db.system': 'mssql' })]);
  expect(stations(first.release(2 * SECOND))).toEqual(['old mssql', 'old terminal']);
  const second = new TraceAssembler(options);
  second.restore(JSON.parse(JSON.stringify([...first.save()])));
  second.add(call('new', '2000-2100', { 'db.system.name': 'microsoft.sql_server' }), 2.1 * SECOND);
  expect(stations(second.preview())).toEqual(['new mssql', 'new terminal']);
  expect(stations(second.release(4 * SECOND))).toEqual(['new mssql', 'new terminal']);
});

test('counts not yet reported survive a checkpoint', () => {
  const first = assemblerOf(['a web server 0-100', 'a web server 0-100'].map((text) => inTrace('t', text)));
  first.release(2 * SECOND);
  first.add(inTrace('t', 'b<a pay server 10-20'), 2 * SECOND);
  const second = new TraceAssembler(options);
  second.restore(JSON.parse(JSON.stringify([...first.save()])));
  expect(second.takeTally()).toMatchObject({ traces: 1, interactions: 1, repeated: 1, late: 1 });
});

test('what is held stays within the limit though time stands still, and no interaction is lost', () => {
  const assembler = assemblerOf([], { spanLimit: 100 });
  const events = [];
  for (let index = 1; index <= 2000; index++) {
    assembler.add(inTrace(`t${index}`, `a web server ${index}-${index + 1}`), 0);
    if (assembler.fullness > 1) events.push(...assembler.release(0));
    expect([...assembler.save()].length).toBeLessThanOrEqual(300);
  }
  expect([...events, ...assembler.preview()].filter(({ kind }) => kind === 'terminal')).toHaveLength(2000);
  expect(assembler.takeTally().hurried).toBeGreaterThanOrEqual(1900);
});
