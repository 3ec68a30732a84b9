import { readTrace } from '@kneepoint/formats';
import { Pipeline, resultsOf } from '@kneepoint/pipeline';
import { seriesOfWindow } from '@kneepoint/series';
import { simulate } from '@kneepoint/simulator';
import { saved } from '@kneepoint/testing';
import { addSpanFlaws } from '@kneepoint/trace';
import { Fleet } from '@kneepoint/tracking';
import { Windower, parseSummary } from '@kneepoint/windows';
import { isSpanFlaw } from '@kneepoint/wording';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fileSource, readSubjects } from './index';

const EPOCH = 1_700_000_040;
const SPLIT = { systemAttribute: 'service.namespace' };

/** Zipkin's spans of ten requests a second. `spoil` may change each request's three. */
function traffic({ seconds = 180, system, spoil = (spans) => spans }) {
  const tags = system ? { 'service.namespace': system } : {};
  return Array.from({ length: 10 * seconds }, (_, index) => {
    const span = (id, parentId, serviceName, kind, from, to, own = {}) => ({
      ...{ traceId: `${system ?? 'trace'}${index}`, id, parentId, kind, name: 'buy', localEndpoint: { serviceName } },
      ...{ timestamp: 1e6 * EPOCH + 1000 * (100 * index + from), duration: 1000 * (to - from) },
      tags: { ...tags, ...own },
    });
    const root = span('a', undefined, 'web', 'SERVER', 0, 50);
    const call = span('b', 'a', 'web', 'CLIENT', 10, 40, { 'server.address': 'pay' });
    return spoil([root, call, span('c', 'b', 'bank', 'SERVER', 12, 38)], index);
  }).flat();
}

/** In the second minute, one request in five lacks this span. */
const losing = (id) => (spans, index) =>
  index >= 600 && index < 1200 && index % 5 === 0 ? spans.filter((span) => span.id !== id) : spans;

const fileOf = (spans) => saved(JSON.stringify(spans));
const flawsIn = (findings) =>
  findings.filter(isSpanFlaw).map((each) => [each.code, each.severity, each.parameters.count]);

async function replay(path, options = {}) {
  const results = [];
  const points = [];
  const write = (batch) => {
    results.push(...resultsOf(batch));
    points.push(...batch.windows.flatMap(seriesOfWindow));
  };
  await new Pipeline([{ write }]).run(fileSource([path], { window: 60, ...options }));
  return { results, points };
}

async function eventsIn(path) {
  const events = [];
  for await (const batch of readTrace([path])) events.push(...batch);
  return events;
}

describe('a window', () => {
  test("tells of its own flaws, once, and is not doubted for another's", async () => {
    const { results, points } = await replay(fileOf(traffic({ spoil: losing('a') })));
    const expected = [
      ['orphan-spans', 'warning', 120],
      ['rootless-traces', 'info', 120],
    ];
    const totals = expected.map(([code, , count]) => [code, 'info', count]);
    expect(results.map(({ findings }) => flawsIn(findings))).toEqual([[], expected, totals]);
    expect(points.filter(({ subject }) => subject === 'spans').map(({ values }) => values)).toMatchObject([
      { read: 1800, traces: 600, orphans: 0, doubted: false },
      { read: 1680, traces: 600, orphans: 120, rootless: 120, doubted: true },
      { read: 1800, traces: 600, orphans: 0, doubted: false },
    ]);
  });

  test("that is a whole file has the file's words", async () => {
    const path = fileOf(traffic({ seconds: 120, spoil: losing('c') }));
    const [{ findings }] = (await replay(path, { window: 'all' })).results;
    expect(flawsIn(findings)).toEqual([['unanswered-calls', 'warning', 120]]);
    expect(findings.find(isSpanFlaw).message).toContain(`${path}: No span answered 120 calls`);
  });

  test('knows from earlier ones that a silent callee emits spans', async () => {
    const spoil = (spans, index) => (index >= 600 ? spans.slice(0, 2) : spans);
    const { results } = await replay(fileOf(traffic({ seconds: 120, spoil })));
    expect(flawsIn(results[1].findings)).toEqual([['unanswered-calls', 'warning', 600]]);
  });

  test('counts the spans of health checks, as a file does', async () => {
    const spoil = (spans, index) => (index % 2 ? spans.map((span) => ({ ...span, name: 'GET /healthz' })) : spans);
    const [result] = (await replay(fileOf(traffic({ seconds: 60, spoil })))).results;
    expect(result).toMatchObject({ interactions: 300, spans: { count: 1800, traces: 600 } });
  });

  test.each([
    ['in order', (lines) => lines],
    ['backwards', (lines) => lines.toReversed()],
    ['with keys in capitals', (lines) => lines.map((line) => line.replace('"job"', '"JOB"'))],
  ])('has the same points from events as JSON, %s', async (_, arrange) => {
    const spoil = (spans, index) => spans.filter((_, place) => place !== index % 7);
    const path = fileOf(traffic({ seconds: 20, spoil }));
    const lines = arrange((await eventsIn(path)).map((event) => JSON.stringify(event)));
    const { points } = await replay(saved(`${lines.join('\n')}\n`), { window: 10 });
    expect(points).toEqual((await replay(path, { window: 10 })).points);
  });

  test('is given every field of an event as JSON, however plain its line', async () => {
    const stay = { system: 's', job: 'j', station: 'pay', kind: 'service', arrive: 1, end: 2 };
    const events = [stay, { ...stay, runsOn: 'outside' }, { ...stay, spanCount: 3 }];
    const lines = [...events, ...events].map((event) => `${JSON.stringify(event)}\n`);
    expect(await eventsIn(saved(lines.join('')))).toEqual([...events, ...events]);
  });

  test('is the same across a checkpoint, and counts no event that was sent twice', async () => {
    const events = await eventsIn(fileOf(traffic({ seconds: 90, spoil: losing('b') })));
    const before = new Windower({ length: 'all' });
    before.add(events.slice(0, -100));
    const after = new Windower({ length: 'all' });
    for (const system of before.save()) after.restore(JSON.parse(JSON.stringify(system)));
    after.add(events.slice(-120));
    expect(parseSummary(JSON.stringify(after.finish()[0])).spans).toEqual({
      count: 2640,
      traces: 900,
      flaws: { orphans: 60, adopted: 60 },
      callees: [['pay', 840, 0]],
    });
  });
});

test('late spans lower confidence, which returns once the flawed windows have been forgotten', () => {
  const model = { users: 9, thinkTime: 1, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.1 }] };
  const events = [...simulate(model, { duration: 3600, seed: 1 })];
  for (const event of events.filter(({ kind }) => kind === 'terminal')) {
    event.spanCount = 2;
    if (event.end >= 300 && event.end < 600) addSpanFlaws(event, { late: 1 });
  }
  const windower = new Windower({ length: 300 });
  const fleet = new Fleet();
  const results = windower.add(events).map((summary) => fleet.add(summary).result);
  expect(results.slice(0, 3).map(({ saturation }) => saturation.confidence)).toEqual(['high', 'medium', 'high']);
  expect([0, 1, 2, 10].map((index) => results[index].outlook.confidence)).toEqual(['high', 'medium', 'medium', 'high']);
});

describe('two systems in one file', () => {
  const sound = traffic({ system: 'sound', seconds: 30 });
  const flawed = traffic({
    system: 'flawed',
    seconds: 30,
    spoil: (spans, index) => (index % 5 ? spans : spans.toSpliced(1, 1)),
  });

  test('have the points that each has alone', async () => {
    const { points, results } = await replay(fileOf([...sound, ...flawed]), SPLIT);
    for (const [system, spans] of Object.entries({ sound, flawed })) {
      const alone = await replay(fileOf(spans), { system });
      expect(points.filter(({ labels }) => labels.system === system)).toEqual(alone.points);
    }
    const ofSound = results.filter(({ system }) => system === 'sound');
    expect(JSON.stringify(ofSound)).not.toContain('flawed');
  });

  test('do so in a recording too, where they overlap in time', async () => {
    const recording = new URL('../../../examples/recordings/shop-08.otlp.jsonl.gz', import.meta.url);
    const lines = gunzipSync(readFileSync(recording)).toString().split('\n');
    const named = (system, from, to) => {
      const attribute = JSON.stringify({ key: 'deployment.environment', value: { stringValue: system } });
      const resource = '"resource":{"attributes":[';
      const text = lines.slice(from, to).join('\n').replaceAll('"traceId":"', `"traceId":"${system}`);
      return `${text.replaceAll(resource, `${resource}${attribute},`)}\n`;
    };
    const parts = { east: named('east', 0, 60), west: named('west', 30, 90) };
    const options = { systemAttribute: 'deployment.environment.name' };
    const { points } = await replay(saved(parts.east + parts.west), options);
    for (const [system, text] of Object.entries(parts)) {
      const alone = await replay(saved(text), { system });
      expect(alone.results[0].interactions).toBeGreaterThan(100);
      expect(points.filter(({ labels }) => labels.system === system)).toEqual(alone.points);
    }
  });

  test('are each answered with their own flaws, said once', async () => {
    const subjects = await readSubjects([fileOf([...sound, ...flawed])], SPLIT, {});
    const flaws = subjects.map(({ system, fitted, sourceFindings }) => [
      system,
      flawsIn([...fitted.findings, ...sourceFindings]),
    ]);
    expect(Object.fromEntries(flaws)).toEqual({ sound: [], flawed: [['orphan-spans', 'warning', 60]] });
  });
});

test("Jaeger's process tags name a system", async () => {
  const process = (system) => ({ serviceName: 'web', tags: [{ key: 'service.namespace', value: system }] });
  const span = (spanID, processID, parentSpanID) => ({
    ...{ traceID: 'a1', spanID, processID, parentSpanID },
    ...{ operationName: 'buy', startTime: 1e6 * EPOCH, duration: 1000 },
  });
  const trace = { spans: [span('1', 'p1'), span('2', 'p2', '1')], processes: { p1: process('a'), p2: process('b') } };
  const { results } = await replay(saved(JSON.stringify({ data: [{ traceID: 'a1', ...trace }] })), SPLIT);
  expect(results.map(({ system, interactions }) => `${system} ${interactions}`).sort()).toEqual(['a 1', 'b 1']);
});
