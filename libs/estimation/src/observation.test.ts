import { solve } from '@kneepoint/solver';
import { expect, test } from 'vitest';
import { fitObservation } from './fitting/fit-observation';
import { learnStations } from './stations/learn-station';

/** Ten minutes of counters: four cores, and a disk that nobody counted the servers of. */
const metered = (rate, demand) => ({
  duration: 600,
  interactions: 600 * rate,
  resources: [
    { name: 'cpu', kind: 'cpu', servers: 4, completions: 600 * rate, busyTime: 600 * rate * demand },
    { name: 'disk', kind: 'disk', completions: 1200 * rate, busyTime: 600 * rate * 0.002 },
  ],
});

test('busy time and completions alone give the capacity of the utilisation law', () => {
  const { fit, estimates, load } = fitObservation(metered(50, 0.02));
  expect(load).toEqual({ users: null, thinkTime: null, arrivalRate: 50 });
  expect(estimates).toMatchObject([
    { serversBasis: 'declared', visits: 1, serviceTime: 0.02, observed: { utilization: 0.25, queueLength: null } },
    { serversBasis: 'atLeast', visits: 2, serviceTime: 0.001 },
  ]);
  expect(solve(fit.model).saturation).toMatchObject({ bottleneck: 'cpu', throughput: expect.closeTo(200, 6) });
});

test('demand that falls from load to load is seen without a single event', () => {
  const [falling] = learnStations([metered(20, 0.02), metered(100, 0.017), metered(230, 0.014)]);
  const [constant] = learnStations([metered(20, 0.02), metered(100, 0.02), metered(170, 0.02)]);
  expect(falling.shape.slope).toBeLessThan(-0.2);
  expect(constant.shape.slope).toBe(0);
});
