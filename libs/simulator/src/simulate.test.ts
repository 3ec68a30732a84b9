import { expect, test } from 'vitest';
import { simulate } from './index';

const drumAndCpu = [
  { name: 'drum', visits: 1, serviceTime: 0.18 },
  { name: 'cpu', visits: 5, serviceTime: 0.1 },
];
const moore = (disk) => ({
  users: 30,
  thinkTime: 15,
  stations: [...drumAndCpu, { name: 'disk', visits: 1.5, ...disk }],
});
const base = moore({ serviceTime: 0.15 });

function measure(model, interactions) {
  const time = new Map();
  let end = 0;
  for (const event of simulate(model, { interactions, seed: 3 })) {
    time.set(event.station, (time.get(event.station) ?? 0) + event.end - event.arrive);
    end = event.end;
  }
  return { response: time.get('terminal') / interactions, queueAt: (station) => time.get(station) / end };
}

test("reproduces Moore's Fig 5-3", () => {
  const { response, queueAt } = measure(base, 100_000);
  expect(Math.abs(response / 2.735481 - 1)).toBeLessThan(0.03);
  expect(Math.abs(queueAt('disk') / 0.6 - 1)).toBeLessThan(0.03);
});

test("reproduces the load-dependent disk of Moore's Fig 5-11", () => {
  const { queueAt } = measure(moore({ serviceTimes: [0.15, 0.13, 0.11, 0.09, 0.07] }), 100_000);
  expect(Math.abs(queueAt('disk') / 0.4997 - 1)).toBeLessThan(0.02);
});

test('reproduces a known multi-server response', () => {
  const model = { users: 100, thinkTime: 1, stations: [{ name: 'pool', visits: 1, serviceTime: 0.5, servers: 32 }] };
  expect(Math.abs(measure(model, 200_000).response / 0.59944378 - 1)).toBeLessThan(0.02);
});

test('keeps the mean visits when they add up to less than one', () => {
  const model = { users: 1, thinkTime: 1, stations: [{ name: 'rare', visits: 0.25, serviceTime: 2 }] };
  expect(Math.abs(measure(model, 100_000).response / 0.5 - 1)).toBeLessThan(0.03);
});

test('depends on the seed and on nothing else', () => {
  const run = (seed) => [...simulate(base, { interactions: 50, seed })];
  expect(run(7)).toEqual(run(7));
  expect(run(7)).not.toEqual(run(8));
});

test('gives events in the order they end, up to the duration, each of its own kind', () => {
  const events = [...simulate(base, { duration: 100, system: 'mts' })];
  const ends = events.map((event) => event.end);
  expect(ends).toEqual(ends.toSorted((left, right) => left - right));
  expect(ends.at(-1)).toBeGreaterThan(95);
  expect(ends.at(-1)).toBeLessThanOrEqual(100);
  expect(events.every((event) => event.system === 'mts' && event.kind === event.station)).toBe(true);
});

const once = (station) => [{ name: 'cpu', visits: 1, serviceTime: 1, ...station }];

test.each([
  ['constant service, by Pollaczek and Khinchin', { stations: once({ variability: 0 }) }, 1.75],
  ['Erlang service, by the same', { stations: once({ variability: 0.4 }) }, 2.05],
  ['hyperexponential service, by the same', { stations: once({ variability: 3 }) }, 4],
  [
    'processor sharing, whatever the service',
    { stations: once({ variability: 3, discipline: 'processor-sharing' }) },
    2.5,
  ],
  [
    'two shared servers, as M/M/2',
    { stations: once({ serviceTime: 2, servers: 2, variability: 0, discipline: 'processor-sharing' }) },
    3.125,
  ],
  // The root of s = exp(-(1 - s) / 0.6) is 0.32424.
  ['regular arrivals, as D/M/1', { stations: once({}), arrivalVariability: 0 }, 1 / (1 - 0.32424)],
  [
    'a cap of one on a delay, as M/M/1',
    { stations: once({ servers: 'infinite' }), caps: [{ name: 'pool', limit: 1, stations: ['cpu'] }] },
    2.5,
  ],
])('reproduces an open queue with %s', (_, model, response) => {
  expect(Math.abs(measure({ arrivalRate: 0.6, ...model }, 300_000).response / response - 1)).toBeLessThan(0.03);
});

test('gives each class its own load and service', () => {
  const classes = [1, 4].map((serviceTime) => ({
    name: `c${serviceTime}`,
    arrivalRate: 0.1,
    stations: { cpu: { serviceTime } },
  }));
  const events = [
    ...simulate({ stations: once({ discipline: 'processor-sharing' }), classes }, { interactions: 100_000 }),
  ];
  for (const work of [1, 4]) {
    const responses = events
      .filter((event) => event.kind === 'terminal' && event.class === `c${work}`)
      .map(({ arrive, end }) => end - arrive);
    expect(Math.abs(responses.reduce((left, right) => left + right) / responses.length / (2 * work) - 1)).toBeLessThan(
      0.03,
    );
  }
});
