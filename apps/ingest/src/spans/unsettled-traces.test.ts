import { expect, test } from 'vitest';
import { Exchange } from './exchange';
import { UnsettledTraces } from './unsettled-traces';

const SECOND = 1e6;
const options = { traceWait: 1, spanLimit: 1e6 };
const stampAt = (seconds) => ({ read: 0, assembled: 0, settled: seconds * SECOND });

/** One member's messages for traces of one event each, which end at these times. */
async function messagesOf(member, ends, more = {}) {
  const messages = [];
  const exchange = new Exchange('t.by-system', 1, 'tag', { write: async (_, sealed) => messages.push(...sealed) });
  for (const end of ends) {
    const id = `${member} ${end}`;
    const events = [{ system: 's', job: id, station: 'web', kind: 'service', arrive: end - 1, end }];
    exchange.addTrace(0, {
      id,
      events,
      settlesAt: end * SECOND + 1,
      hasRoot: false,
      part: 0,
      isPreview: false,
      ...more,
    });
  }
  await exchange.sendAll();
  return messages.map(({ key, value }) => [value, exchange.headingOf({ key, bytes: value }).contents]);
}

function addAll(unsettled, messages) {
  for (const message of messages) unsettled.add(...message);
}

const releasedEnds = (unsettled, seconds) => [...unsettled.release(stampAt(seconds))].flat().map(({ end }) => end);
const range = (from, to, step) =>
  Array.from({ length: Math.ceil((to - from) / step) }, (_, index) => from + index * step);

test("several members' events come out in order, and none past the stamp", async () => {
  const unsettled = new UnsettledTraces(options, 1e6);
  for (const member of [3, 1, 2]) addAll(unsettled, await messagesOf(member, range(member, 12_001, 3)));
  expect(releasedEnds(unsettled, 9000)).toEqual(range(1, 9000, 1));
  expect(releasedEnds(unsettled, 20_000)).toEqual(range(9000, 12_001, 1));
});

test('what is sent again after a crash counts once, on either side of the stamp and across a checkpoint', async () => {
  const first = new UnsettledTraces(options, 1e6);
  addAll(first, await messagesOf('a', [1, 2, 3, 4]));
  addAll(first, await messagesOf('a', [5]));
  expect(releasedEnds(first, 3)).toEqual([1, 2]);
  const second = new UnsettledTraces(options, 1e6);
  for (const record of JSON.parse(JSON.stringify([...first.save()]))) second.restore(record);
  addAll(second, await messagesOf('a', [1, 2, 3, 4, 5, 6]));
  expect(releasedEnds(second, 10)).toEqual([3, 4, 5, 6]);
});

test('a preview stands in for its trace until that comes, and is never released', async () => {
  const unsettled = new UnsettledTraces(options, 1e6);
  addAll(unsettled, await messagesOf('a', [1, 2], { isPreview: true }));
  addAll(unsettled, await messagesOf('a', [1]));
  expect(
    unsettled
      .preview()('s')
      .map(({ end }) => end),
  ).toEqual([1, 2]);
  expect(releasedEnds(unsettled, 10)).toEqual([1]);
  expect(unsettled.isEmpty).toBe(true);
});

test('when no stamp comes, the oldest events go to make room', async () => {
  const unsettled = new UnsettledTraces(options, 100);
  addAll(unsettled, await messagesOf('a', range(1, 201, 1)));
  expect(releasedEnds(unsettled, 0)).toEqual(range(1, 126, 1));
});
