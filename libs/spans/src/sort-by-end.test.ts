import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareEvents } from './event-order';
import { sortedByEnd } from './sort-by-end';

const end = fc.oneof(fc.integer({ min: 0, max: 5 }), fc.double({ min: 0, max: 9e9, noNaN: true }));
const event = fc.record({
  end,
  job: fc.constantFrom('a', 'b'),
  arrive: fc.constantFrom(-1, 0),
  kind: fc.constant('service'),
});

test("gives the order of the engine's sort, though times are tied, bunched or wild", () => {
  const agrees = (events) => void expect(sortedByEnd(events)).toEqual(events.toSorted(compareEvents));
  fc.assert(fc.property(fc.array(event, { maxLength: 200, size: 'max' }), agrees), { seed: 1, numRuns: 50 });
});
