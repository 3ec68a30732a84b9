import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareEvents } from './event-order';
import { EventQueue } from './event-queue';

const end = fc.oneof(fc.integer({ min: 0, max: 5 }), fc.double({ min: 0, max: 9e9, noNaN: true }));
const event = fc.record({
  end,
  job: fc.constantFrom('a', 'b'),
  arrive: fc.constantFrom(-1, 0),
  traceId: fc.constantFrom('1', '2'),
  kind: fc.constant('service'),
});

test("gives the order of the engine's sort, though times are tied, bunched or wild", async () => {
  const agrees = (events, time) => {
    const queue = new EventQueue();
    for (const each of events) queue.add(each, each.traceId);
    const expected = events.toSorted((left, right) => compareEvents(left, right) || left.traceId - right.traceId);
    expect(queue.takeEndedBefore(time)).toEqual(expected.filter((each) => each.end < time));
    expect(queue.takeEndedBefore(Infinity)).toEqual(expected.filter((each) => each.end >= time));
  };
  await fc.assert(fc.property(fc.array(event, { maxLength: 200, size: 'max' }), end, agrees), { seed: 1, numRuns: 50 });
});
