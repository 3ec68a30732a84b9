import { expect, test } from 'vitest';
import { allenFigures } from './published/allen';
import { brandwajnFigures } from './published/brandwajn';
import { chenCases } from './published/chen';
import { digitsOf } from './published/figure';
import { mooreFigures } from './published/moore';
import { missesOf, mtsSessions } from './published/mts-sessions';

const chenFigures = chenCases().flatMap(({ swapping, classical }) => [swapping, classical]);

test.each([...mooreFigures(), ...chenFigures, ...brandwajnFigures(), ...allenFigures()])(
  '$what is $exact',
  (figure) => {
    expect(digitsOf(figure)).toBe(figure.exact);
  },
);

test.each([
  ['printed', '13.0', '9.9'],
  ['computed', '14.0', '9.1'],
])('the %s responses of the 15 MTS sessions miss the measured by %s%% on average', (column, mean, median) => {
  const misses = missesOf(mtsSessions(), column);
  expect([misses.mean.toFixed(1), misses.median.toFixed(1)]).toEqual([mean, median]);
});
