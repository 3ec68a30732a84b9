import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { orderOfTimes } from './order-of-times';

test('the order is that of a stable sort, however the times crowd together', async () => {
  const time = fc.oneof(fc.nat(20), fc.double({ min: -1, max: 1, noNaN: true }), fc.constant(1.8e9));
  const property = fc.property(fc.array(time, { maxLength: 200, size: 'max' }), (times) => {
    const byTime = (left, right) => times[left] - times[right];
    const oddLast = (left, right) => (left % 2) - (right % 2);
    expect(orderOfTimes(times)).toEqual([...times.keys()].sort(byTime));
    expect(orderOfTimes(times, oddLast)).toEqual([...times.keys()].sort(oddLast).sort(byTime));
  });
  await fc.assert(property, { seed: 1 });
});
