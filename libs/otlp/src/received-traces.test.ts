import { readOtlpMessage, readTrace } from '@kneepoint/formats';
import { saved } from '@kneepoint/testing';
import { beforeEach, expect, test } from 'vitest';
import { ReceivedTraces } from './received-traces';
import { EPOCH, OPTIONS, span, toProtobuf, traffic } from './testing/traffic';

const SECONDS = 200;
const SPANS = traffic(SECONDS);
const FROM_A_FILE = [];
beforeEach(async () => {
  if (FROM_A_FILE.length > 0) return;
  for await (const batch of readTrace([saved(toProtobuf(SPANS))])) FROM_A_FILE.push(...batch);
});

/** What a service sends every five seconds, beginning at its own moment, with the second at which each arrives. */
function batchesOf(service, { phase = 0, delay = 0 } = {}) {
  return Array.from({ length: SECONDS / 5 + 1 }, (_, index) => 5 * index + phase).map((end) => ({
    at: end + delay,
    spans: SPANS.filter((each) => each.service === service && each.to < 1000 * end && each.to >= 1000 * (end - 5)),
  }));
}
const USUAL = [...batchesOf('web'), ...batchesOf('bank', { phase: 3 })];

/** Plays batches by a clock of its own, taking the events once a second. */
function play(batches, { until = 400, options = {}, isTaking = true } = {}) {
  let second = 0;
  const traces = new ReceivedTraces({ ...OPTIONS, ...options }, () => 1e6 * second);
  const events = [];
  let late = 0;
  for (; second <= until; second++) {
    for (const { spans } of batches.filter(({ at }) => at === second))
      late += traces.add(readOtlpMessage(toProtobuf(spans), {}));
    if (isTaking) events.push(...traces.take());
  }
  return { events, late, traces };
}

test.each([
  ['each service sends every five seconds', USUAL],
  ["one service's batches are 20 s late", [...batchesOf('web'), ...batchesOf('bank', { delay: 20 })]],
  ['the roots are 40 s late', [...batchesOf('web', { delay: 40 }), ...batchesOf('bank')]],
  ['every batch is sent twice', [...USUAL, ...USUAL.map(({ at, spans }) => ({ at: at + 2, spans }))]],
  ['a recording is sent all at once', USUAL.map(({ spans }) => ({ at: 0, spans }))],
  ['a recording is sent backwards', USUAL.toReversed().map(({ spans }, index) => ({ at: index >> 2, spans }))],
  ['a recording is sent at a third of its pace', USUAL.map(({ at, spans }) => ({ at: 3 * at, spans })), 700],
])("the events are a file's, in the same order, when %s", (_, batches, until) => {
  const { events, late } = play(batches, { until });
  expect(late).toBe(0);
  expect(events.filter(({ kind }) => kind === 'terminal')).toHaveLength(4 * SECONDS);
  expect(events).toEqual(FROM_A_FILE);
});

test('events follow their spans by little more than the wait', () => {
  expect(play(USUAL, { until: 120 }).events.at(-1).end - EPOCH).toBeGreaterThan(120 - 30 - 10);
});

test('an exporter that keeps sending one old batch holds nothing back', () => {
  const { spans } = USUAL[1];
  const repeats = Array.from({ length: 40 }, (_, index) => ({ at: 10 + 5 * index, spans }));
  const { events, late } = play([...USUAL, ...repeats], { until: 120 });
  expect(events.at(-1).end - EPOCH).toBeGreaterThan(120 - 30 - 10);
  expect(late).toBeGreaterThan(0);
});

test.each([1e9, -1e9])('a batch stamped %i ms off costs no other span', (off) => {
  const wild = { at: 50, spans: [span({ trace: 'wild', from: off, to: off + 1000 })] };
  const { events, late } = play([...USUAL, wild]);
  expect(late).toBe(0);
  expect(events.filter(({ end }) => Math.abs(end - EPOCH) < 1000)).toEqual(FROM_A_FILE);
});

test('a span that misses the wait is counted', () => {
  const soon = play([
    { at: 0, spans: SPANS.slice(0, 2) },
    { at: 40, spans: SPANS.slice(2, 3) },
  ]);
  expect(soon.late).toBe(1);
  expect(soon.traces.preview().findings.map(({ code }) => code)).toContain('late-spans');
});

test('the next trace tells of a span that missed the wait', () => {
  const { events } = play([
    { at: 0, spans: SPANS.slice(0, 2) },
    { at: 40, spans: SPANS.slice(2, 3) },
    { at: 41, spans: SPANS.slice(492, 495) },
  ]);
  const marked = events.filter(({ spanCount }) => spanCount !== undefined);
  expect(marked.map(({ spanFlaws }) => spanFlaws)).toEqual([undefined, { late: 1 }]);
});

test('a preview has only whole traces while spans flow, and everything after a silence', () => {
  const flowing = play(USUAL, { until: 60 });
  const preview = flowing.traces.preview();
  const soFar = [...flowing.events, ...preview.events];
  expect(soFar).toEqual(FROM_A_FILE.slice(0, soFar.length));
  expect(soFar.at(-1).end - EPOCH).toBeGreaterThan(45);
  expect(preview.isWhole).toBe(false);
  expect(preview.findings.filter(({ severity }) => severity !== 'info')).toEqual([]);

  const silent = play(USUAL, { until: SECONDS + 13 });
  const last = silent.traces.preview();
  expect([...silent.events, ...last.events]).toEqual(FROM_A_FILE);
  expect(last.findings[0].parameters).toEqual({ spans: 2400, traces: 800, interactions: 800 });
  expect(silent.traces.preview()).toEqual(last);
});

test('a recording larger than the limit passes whole if it is in order, and fills it if nothing is taken', () => {
  const inOrder = USUAL.toSorted((left, right) => left.at - right.at).map(({ spans }, index) => ({
    at: index >> 2,
    spans,
  }));
  const options = { spanLimit: 1000 };
  const taken = play(inOrder, { options });
  expect(taken.events).toEqual(FROM_A_FILE);
  expect(taken.traces.isFull).toBe(false);
  expect(play(inOrder, { options, isTaking: false }).traces.isFull).toBe(true);
});
