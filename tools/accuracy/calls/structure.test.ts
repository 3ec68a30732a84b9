/** Traces written by hand, whose structure and critical path can be read off them. */
import { analyzeWindow, callRows } from '@kneepoint/analysis';
import { Attributes, SpanTally, compareEvents, createSpan, eventsOfTrace } from '@kneepoint/spans';
import { summarize } from '@kneepoint/testing';
import { TimeOrigin, parseEvent, parseEventLine } from '@kneepoint/trace';
import { Windower, mergeSummaries, parseSummary } from '@kneepoint/windows';
import { describeManner } from '@kneepoint/wording';
import { describe, expect, it } from 'vitest';

/** Each span is "id<parent service start-end", in milliseconds. A service that begins with > is called, and has no spans. */
function eventsOf(traces, secondsApart = 1) {
  return traces
    .flatMap((texts, index) => {
      const services = new Map();
      const spans = texts.map((text) => {
        const [ids, name, times, operation = 'work'] = text.split(' ');
        const [spanId, parentId] = ids.split('<');
        const [start, end] = times.split('-').map((time) => Math.round(1e6 * index * secondsApart + 1000 * time + 1));
        const isCall = name.startsWith('>');
        services.set(spanId, isCall ? services.get(parentId) : name);
        const attributes = Attributes.from(isCall ? [['peer.service', name.slice(1)]] : [], {});
        const fields = { traceId: `t${index}`, spanId, parentId, start, end, name: operation, attributes };
        return createSpan({ ...fields, service: services.get(spanId), kind: isCall ? 'client' : 'server' }, {});
      });
      return eventsOfTrace(spans, {}, new SpanTally());
    })
    .sort(compareEvents);
}

const resultOf = (traces) => analyzeWindow(summarize(eventsOf(traces))[0]).result;
const milliseconds = (seconds) => Math.round(seconds * 1e6) / 1000;
const pathOf = ({ criticalPath }) =>
  Object.fromEntries(criticalPath.map(({ name, time }) => [name, milliseconds(time)]));
const drawn = ({ calls: [{ root }], holds }, most) =>
  callRows(root, holds, most).map((row) => `${'.'.repeat(row.depth)}${row.call.station} ${describeManner(row)}`.trim());

const FAN_OUT = ['a web 0-100', 'b<a >x 10-40', 'c<a api 12-80', 'd<c >db 20-70', 'e<a >y 42-60', 'f<a >db 85-95'];

describe('the critical path', () => {
  it('follows whichever call ended last, down through the services', () => {
    // web works for 0-10, 80-85 and 95-100. x covers 10-12, until api begins.
    expect(pathOf(resultOf([FAN_OUT]))).toEqual({ web: 20, x: 2, api: 18, db: 60 });
  });

  it('leaves out work that the caller did not wait for', () => {
    const result = resultOf([['a web 0-30', 'b<a >db 5-15', 'c<a >mail 20-500']]);
    expect(pathOf(result)).toEqual({ web: 20, db: 10 });
    expect(drawn(result)).toEqual(['web', '.db', '.mail not waited for']);
  });

  it('counts a call that was given up on until it was', () => {
    expect(pathOf(resultOf([['a web 0-60', 'b<a >api 5-55', 'c<b api 5-400']]))).toEqual({ web: 10, api: 50 });
  });
});

describe('the structure', () => {
  it('has lanes within a parallel stage, and stages in turn', () => {
    const [{ root }] = resultOf([FAN_OUT]).calls;
    const names = root.stages.map((lanes) => lanes.map((lane) => lane.map(({ station }) => station)));
    expect(names).toEqual([[['x', 'y'], ['api']], [['db']]]);
  });

  it('is that of most requests, when a few run otherwise', () => {
    const together = ['a web 0-50', 'b<a >x 1-40', 'c<a >y 2-45'];
    const apart = ['a web 0-50', 'b<a >x 1-20', 'c<a >y 22-45'];
    expect(drawn(resultOf([together, together, apart]))).toEqual(['web', '.x in parallel', '.y in parallel']);
    expect(drawn(resultOf([together, apart, apart]))).toEqual(['web', '.x', '.y']);
  });

  it('counts repeats, copies at once, and calls that only some requests make', () => {
    const loop = [1, 2, 3, 4].map((turn) => `q${turn}<a >db ${10 * turn}-${10 * turn + 8}`);
    const shards = [1, 2, 3].map((shard) => `s${shard}<a >shard 60-${70 + shard}`);
    const usual = ['a web 0-100', ...loop, ...shards];
    expect(drawn(resultOf([usual, [...usual, 'p<a >pay 80-90']]))).toEqual([
      'web',
      '.db 4 times',
      '.shard 3 times, 3 at once',
      '.pay 50% of the time',
    ]);
  });

  it('keeps a return to the same station apart from the first call', () => {
    const trace = ['a web 0-60', 'b<a >db 1-5', 'c<a >pay 6-50', 'd<a >db 51-55'];
    expect(drawn(resultOf([trace]))).toEqual(['web', '.db', '.pay', '.db']);
  });

  it('shows the largest calls of many, and counts the rest', () => {
    const many = Array.from({ length: 50 }, (_, index) => `c${index}<a >s${index} ${60 * index}-${61 * index + 1}`);
    expect(drawn(resultOf([['a web 0-3000', ...many]]), 3)).toEqual(['web 48 more calls within', '.s48', '.s49']);
  });
});

describe('summaries of it', () => {
  const traces = Array.from({ length: 40 }, (_, index) =>
    index % 3 ? FAN_OUT : ['a web 0-50', `b<a >db 5-${10 + index}`],
  );
  const rounded = (value) =>
    JSON.parse(JSON.stringify(value, (_, each) => (typeof each === 'number' ? Number(each.toFixed(9)) : each)));

  it('merge to those of the whole, after being stored', () => {
    const parts = summarize(eventsOf(traces), { length: 7 }).map((each) => parseSummary(JSON.stringify(each)));
    const [whole] = summarize(eventsOf(traces));
    expect(parts.length).toBeGreaterThan(4);
    expect(rounded(parts.reduce(mergeSummaries).detail.calls.classes)).toEqual(rounded(whole.detail.calls.classes));
  });

  it('are the same after the events have been a file, and the windower a checkpoint', () => {
    const events = eventsOf(traces);
    const read = events.map((event) => parseEventLine(JSON.stringify(event)));
    const before = new Windower({ length: 'all' });
    expect([...before.add(read.slice(0, 100))]).toEqual([]);
    const after = new Windower({ length: 'all' });
    for (const saved of before.save()) after.restore(JSON.parse(JSON.stringify(saved)));
    const [resumed] = [...after.add(read.slice(100)), ...after.finish()];
    expect(resumed.detail.calls).toEqual(summarize(events)[0].detail.calls);
  });

  it('keep their calls beside Unix times, which are read exactly', () => {
    const event = { ...eventsOf([FAN_OUT]).at(-1), arrive: 1_700_000_000.25, end: 1_700_000_000.35 };
    event.calls.to = 0.1000000001;
    expect(parseEventLine(JSON.stringify(event), 'default', { origin: new TimeOrigin() }).calls).toEqual(event.calls);
  });

  it('stay small whatever is in the names, with a path that still adds up', () => {
    const wild = Array.from({ length: 900 }, (_, index) => [
      `a web 0-50 route${index % 100}`,
      `b<a >db 5-15 query${index}`,
      `c<a >s${index % 70} 20-30`,
    ]);
    const [summary] = summarize(eventsOf(wild));
    expect(JSON.stringify(summary.detail.calls).length).toBeLessThan(500_000);
    const { criticalPath } = analyzeWindow(summary).result;
    expect(criticalPath.reduce((sum, { time }) => sum + time, 0)).toBeCloseTo(0.05, 9);
    expect(criticalPath.find(({ name }) => name === 'db').time).toBeCloseTo(0.01, 4);
  });

  it('ignore a field of the same name that means something else', () => {
    const event = { job: 'a', station: 'terminal', kind: 'terminal', arrive: 0, end: 1 };
    for (const calls of [3, 'many', [], { station: 'web' }])
      expect(parseEvent({ ...event, calls })).toEqual(parseEvent(event));
  });
});
