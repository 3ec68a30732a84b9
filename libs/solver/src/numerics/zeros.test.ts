import { expect, test } from 'vitest';
import { reusingZeros, zeros } from './zeros';

test.each([1, 50])('room that is taken back from %i arrays is zeros again, and other arrays are kept', (count) => {
  const kept = [];
  for (let round = 1; round <= 30; round++) {
    reusingZeros(() => {
      for (let index = 0; index < count; index++) zeros(500).fill(-1);
    });
    const next = zeros(700);
    expect(new Set(next)).toEqual(new Set([0]));
    kept.push(next.fill(round));
  }
  for (const [index, array] of kept.entries()) expect(new Set(array)).toEqual(new Set([index + 1]));
});
