import { expect, test } from 'vitest';
import { solve, solveTotals } from '../index';

const withPool = (overlap, arrivalRate) => ({
  arrivalRate,
  stations: [{ name: 'pool', visits: 1, serviceTime: 0.1, servers: 4, overlap }],
});

test.each([0, 0.3, 0.5, 0.99])('an overlap of %f changes neither the limit nor the utilisation', (overlap) => {
  const { saturation, stations } = solve(withPool(overlap, 30));
  expect(saturation.throughput).toBeCloseTo(40);
  expect(stations[0]).toMatchObject({ servers: 4, utilization: expect.closeTo(0.75) });
});

test('with half overlapped, four servers answer as two that are twice as fast', () => {
  // M/M/2 has a response of S / (1 - U^2).
  expect(solve(withPool(0.5, 30)).responseTime).toBeCloseTo(0.05 / (1 - 0.75 ** 2), 9);
});

test('a delay counts only its own time', () => {
  const stations = [{ name: 'call', kind: 'delay', visits: 3, serviceTime: 0.1, overlap: 0.6 }];
  expect(solve({ users: 2, thinkTime: 1, stations }).responseTime).toBeCloseTo(0.12);
  const complete = stations.map((station) => ({ ...station, servers: 'infinite' }));
  expect(solveTotals({ users: 2, thinkTime: 1, stations: complete }).responseTime).toBeCloseTo(0.12);
});

test('an overlap of everything is refused', () => {
  expect(() => solve(withPool(1, 30))).toThrow(/no time of its own/);
});

test('its wait is that of those two servers', () => {
  expect(solve(withPool(0.5, 30)).stations[0].waitingTime).toBeCloseTo(0.05 / (1 - 0.75 ** 2) - 0.05, 9);
});
