import { ImportLog, SpanGuess, readTrace } from '@kneepoint/formats';
import { SpellingsBySystem } from '@kneepoint/spans';
import { saved } from '@kneepoint/testing';
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { eventsOfFiles, fileSource } from './index';
import { readInOrder } from './read-in-order';

const PATIENCE = { waits: [{ spans: 100, seconds: 2 }], most: 1500 };
const hashOf = (index) => createHash('md5').update(String(index)).digest('hex');

/** A request every 100 ms, in Zipkin's form. They are padded so that a file is many chunks. */
function traffic(idOf = hashOf) {
  return Array.from({ length: 800 }, (_, index) => {
    const span = (id, parentId, serviceName, kind, from, to, tags = {}) => ({
      ...{ traceId: idOf(index), id, parentId, kind, name: 'buy', localEndpoint: { serviceName } },
      ...{ timestamp: 1.7e15 + 1000 * (100 * index + from), duration: 1000 * (to - from) },
      tags: { ...tags, padding: 'x'.repeat(500) },
    });
    return [
      span('c', 'b', 'bank', 'SERVER', 12, 338),
      span('b', 'a', 'web', 'CLIENT', 10, 340, { 'server.address': 'pay' }),
      span('a', undefined, 'web', 'SERVER', 0, 350, { 'session.id': `u${index % 7}` }),
    ];
  }).flat();
}

const SPANS = traffic();
const linesOf = (spans) => spans.map((span) => `${JSON.stringify(span)}\n`).join('');
const filesOf = (parts) => parts.map((spans) => saved(linesOf(spans)));
const of = (service) => SPANS.filter(({ localEndpoint }) => localEndpoint.serviceName === service);
const moved = (span, seconds) => ({ ...span, timestamp: span.timestamp + 1e6 * seconds });
const STRAGGLER = { ...moved(SPANS[0], 79), id: 'd', parentId: 'a', kind: 'CONSUMER' };

/** What the sort gives, which supposes nothing. */
async function sorted(paths) {
  const log = new ImportLog();
  const events = [];
  for await (const batch of readTrace(paths, {}, log)) events.push(...batch);
  return { events: JSON.stringify(events), findings: log.findings.map(({ code }) => code), spans: log.spans };
}

async function guessed(paths, options = {}) {
  const spanGuess = new SpanGuess(PATIENCE);
  const log = new ImportLog();
  let events = [];
  let readings = 1;
  let spansBeforeEvents;
  for await (const batch of readInOrder(paths, { ...options, spanGuess }, log)) {
    if (batch.status === 'withdrawn') {
      events = [];
      readings++;
    }
    if (batch.events.length > 0) spansBeforeEvents ??= log.spans;
    events.push(...batch.events);
  }
  const result = { events: JSON.stringify(events), findings: log.findings.map(({ code }) => code), spans: log.spans };
  return { result, readings, spansBeforeEvents, wasSorted: !spanGuess.isInOrder };
}

const answerTo = (span) => ({ ...span, id: 'd', parentId: 'c', localEndpoint: { serviceName: 'audit' } });
const twinsOf = (span) => [span, { ...span, traceId: hashOf(span.traceId), tags: { ...span.tags, error: '' } }];

test.each([
  ['in order', [SPANS]],
  ['with a root that comes 20 s late', [SPANS.toSpliced(2, 1).toSpliced(600, 0, SPANS[2])]],
  ['with traces that have no root', [SPANS.filter((_, index) => index % 300 !== 299)]],
  ['in a file for each service', [of('web'), of('bank')]],
  ['with a quiet service in a file of its own', [SPANS, SPANS.filter((_, index) => index % 300 === 0).map(answerTo)]],
  ['in rotated files, given newest first', [SPANS.slice(1601), SPANS.slice(800, 1601), SPANS.slice(0, 800)]],
  ['repeated with a difference in an earlier file', [[{ ...SPANS[1502], name: 'other' }], SPANS]],
  ['repeated with a difference in a later file', [SPANS, [SPANS[0], { ...SPANS[1502], name: 'other' }]]],
  ["in one user's traces that are timed alike", [SPANS.slice(0, 1200).flatMap(twinsOf)]],
])('spans %s are assembled as they are read, to the same events', async (_, parts) => {
  const paths = filesOf(parts);
  const { result, readings, spansBeforeEvents } = await guessed(paths);
  expect(result).toEqual(await sorted(paths));
  expect(readings).toBe(1);
  expect(spansBeforeEvents).toBeLessThan(0.7 * result.spans);
});

test.each([
  ['a trace goes on after a long silence', [...SPANS, STRAGGLER]],
  ['a whole trace comes late', [...SPANS.slice(3), ...SPANS.slice(0, 3)]],
  ['the later part comes first', [...SPANS.slice(300), ...SPANS.slice(0, 300)]],
  ['one service follows another', [...of('web'), ...of('bank')]],
  ['they are in order of id', SPANS.toSorted((left, right) => left.traceId.localeCompare(right.traceId))],
])('the events are the same when %s', async (_, spans) => {
  const paths = filesOf([spans]);
  const { result, wasSorted } = await guessed(paths);
  expect(result).toEqual(await sorted(paths));
  expect(wasSorted).toBe(true);
});

test('ids that show sampling mark the first interaction too, without a sort', async () => {
  const paths = filesOf([traffic((index) => `${hashOf(index).slice(0, 16)}0${hashOf(index).slice(17)}`)]);
  const { result, readings, wasSorted } = await guessed(paths);
  expect(result).toEqual(await sorted(paths));
  expect(JSON.parse(result.events).find(({ kind }) => kind === 'terminal').sampling).toBeCloseTo(1 / 16, 2);
  expect({ readings, wasSorted }).toEqual({ readings: 2, wasSorted: false });
});

test.skipIf(process.platform === 'win32').each([
  ['in order', SPANS, 1],
  ['out of order', [...SPANS.slice(0, 1500), STRAGGLER, ...SPANS.slice(1500)], 2],
])('a pipe of gzipped spans %s gives what their file does', async (_, spans, expected) => {
  const [path] = filesOf([spans]);
  execFileSync('mkfifo', [`${path}.pipe`]);
  const bytes = gzipSync(linesOf(spans), { level: 0 });
  const [{ result, readings }] = await Promise.all([guessed([`${path}.pipe`]), writeFile(`${path}.pipe`, bytes)]);
  expect(result).toEqual(await sorted([path]));
  expect(readings).toBe(expected);
});

test('a spelling that was only seen first by a wrong guess does not stand', async () => {
  const query = (span, system) => ({ ...span, id: 'q', parentId: 'c', kind: 'CLIENT', tags: { 'db.system': system } });
  const late = [query(SPANS[0], 'mssql'), ...SPANS.slice(0, 3)];
  const spans = [query(SPANS[3], 'microsoft.sql_server'), ...SPANS.slice(3), ...late];
  const { result } = await guessed(filesOf([spans]), { spellings: new SpellingsBySystem() });
  const stations = new Set(JSON.parse(result.events).map(({ station }) => station));
  expect([...stations].sort()).toEqual(['bank', 'mssql', 'terminal', 'web']);
});

test('windows and published events keep nothing of a reading that was taken back', async () => {
  const paths = filesOf([[...SPANS, STRAGGLER]]);
  const windowsOf = async (options) => {
    const all = [];
    for await (const { windows } of fileSource(paths, { window: 10, idleTimeout: 5, ...options }).batches())
      all.push(...windows);
    return JSON.stringify(all);
  };
  expect(await windowsOf({ spanGuess: new SpanGuess(PATIENCE) })).toBe(await windowsOf({ order: 'sorted' }));

  const events = [];
  for await (const batch of eventsOfFiles(paths, { spanGuess: new SpanGuess(PATIENCE) }, new ImportLog()))
    events.push(...batch);
  expect(JSON.stringify(events)).toBe((await sorted(paths)).events);
});
