import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../index';
import { magnitude, named } from '../testing/arbitrary-models';
import { example, expectDigits, expectRelative, total } from '../testing/examples';

const factorial = (count) => (count <= 1 ? 1 : count * factorial(count - 1));

/** Sums the product form over every placing of two classes. An open class is cut off at 60 jobs a station. */
function enumerate({ stations, classes }) {
  const demandOf = (each, station) =>
    each.stations[station.name].visits * (station.serviceTime ?? 1) * (each.arrivalRate ?? 1);
  const stretch = ({ servers, serviceTimes }, jobs) =>
    serviceTimes?.[Math.min(jobs, serviceTimes.length) - 1] ??
    1 / (servers === 'infinite' ? jobs : Math.min(jobs, servers));
  const weightAt = (station, counts) => {
    let weight = 1;
    for (let jobs = 1; jobs <= total(counts); jobs++) weight *= jobs * stretch(station, jobs);
    return counts.reduce(
      (product, count, index) => (product * demandOf(classes[index], station) ** count) / factorial(count),
      weight,
    );
  };
  const sums = { weight: 0, queues: classes.map(() => stations.map(() => 0)) };
  const place = (placed, remaining, weight) => {
    const station = stations[placed.length];
    if (!station) {
      classes.forEach(
        (each, index) => (weight *= each.users ? each.thinkTime ** remaining[index] / factorial(remaining[index]) : 1),
      );
      sums.weight += weight;
      placed.forEach((counts, position) =>
        counts.forEach((count, index) => (sums.queues[index][position] += count * weight)),
      );
      return;
    }
    for (let first = 0; first <= remaining[0]; first++) {
      for (let second = 0; second <= (classes[1].users ? remaining[1] : 60); second++) {
        place(
          [...placed, [first, second]],
          [remaining[0] - first, remaining[1] - second],
          weight * weightAt(station, [first, second]),
        );
      }
    }
  };
  place(
    [],
    classes.map((each) => each.users),
    1,
  );
  return sums.queues.map((row) => row.map((value) => value / sums.weight));
}

const time = magnitude(0.2, 1);
const station = fc.oneof(
  fc.record({ serviceTime: time, servers: fc.constantFrom(1, 1, 2, 3, 'infinite') }),
  fc.record({ serviceTimes: fc.array(time, { minLength: 1, maxLength: 3 }) }),
);
const closed = fc.record({ users: fc.integer({ min: 1, max: 4 }), thinkTime: fc.constantFrom(0, 0.5, 3) });
const twoClasses = (second, most) =>
  named(station, most).chain((stations) => {
    const use = fc.record(
      Object.fromEntries(stations.map(({ name }) => [name, fc.record({ visits: magnitude(0.2, 2) })])),
    );
    const classOf = (load, name) => fc.tuple(load, use).map(([fields, own]) => ({ ...fields, name, stations: own }));
    return fc.tuple(classOf(closed, 'a'), classOf(second, 'b')).map((classes) => ({ stations, classes }));
  });

test.each([
  ['closed', twoClasses(closed, 3), 200],
  ['mixed', twoClasses(fc.record({ arrivalRate: magnitude(0.02, 0.2) }), 2), 30],
])('%s classes agree with summing over every state', async (_, models, numRuns) => {
  await fc.assert(
    fc.property(models, (model) => {
      const [{ classes, exact }, truth] = [solve(model), enumerate(model)];
      expect(exact).toBe(true);
      classes.forEach(({ stations }, index) =>
        stations.forEach((each, position) => expectRelative(each.queueLength, truth[index][position])),
      );
    }),
    { seed: 4, numRuns },
  );
});

describe('identical classes behave as one', () => {
  const split = ({ users, ...model }, shares) => ({
    ...model,
    classes: shares.map((share, index) => ({ name: `c${index}`, users: share * users })),
  });

  test("in Moore's base model, with its saturation point", () => {
    const solution = solve(split(example('moore-base'), [0.5, 0.3, 0.2]));
    expect(solution).toMatchObject({
      method: 'mean-value-analysis',
      exact: true,
      saturation: { users: expect.closeTo(31.81, 9), bottleneck: 'cpu' },
    });
    for (const each of solution.classes) expectDigits(each.responseTime, '2.735481');
  });

  test('at the 32 servers where the textbook recursion fails', () => {
    const model = { users: 100, thinkTime: 1, stations: [{ name: 'pool', visits: 1, serviceTime: 0.5, servers: 32 }] };
    expectDigits(solve(split(model, [0.6, 0.4])).responseTime, '0.59944378');
  });

  test('nearly, when the lattice is too large and Linearizer runs', () => {
    const model = { ...example('moore-balanced'), users: 6000, thinkTime: 1500 };
    const solution = solve(split(model, [0.2, 0.2, 0.2, 0.2, 0.2]));
    expect(solution).toMatchObject({ method: 'linearizer', exact: false, warnings: [] });
    expectRelative(solution.throughput, solve(model).throughput, 0.005);
    expect(() => solve({ ...split(model, [0.2, 0.2, 0.2, 0.2, 0.2]), method: 'convolution' })).toThrow(
      'too large to solve exactly',
    );
  });
});

test('Linearizer is within 3% of the exact response on small closed networks of single servers', async () => {
  const singleServers = twoClasses(closed, 3).filter(({ stations }) => stations.every(({ servers }) => servers === 1));
  await fc.assert(
    fc.property(singleServers, (model) => {
      const [exact, approximate] = [solve(model), solve({ ...model, method: 'linearizer' })];
      exact.classes.forEach(({ responseTime }, index) =>
        expectRelative(approximate.classes[index].responseTime, responseTime, 0.03),
      );
    }),
    { seed: 5, numRuns: 100 },
  );
});

test('open classes share an M/M/2 queue, each slowed in proportion to its work', () => {
  const stations = [{ name: 'cpu', visits: 1, servers: 2, discipline: 'processor-sharing' }];
  const classes = [1, 4].map((serviceTime) => ({
    name: `c${serviceTime}`,
    arrivalRate: 0.3,
    stations: { cpu: { serviceTime } },
  }));
  const solution = solve({ stations, classes });
  [1, 4].forEach((work, index) => expectRelative(solution.classes[index].responseTime, work / (1 - 0.75 ** 2)));
  expectRelative(solution.saturation.throughput, 0.8);
  expect(() => solve({ stations, classes: classes.map((each) => ({ ...each, arrivalRate: 0.5 })) })).toThrow(
    '"cpu" at 125% of capacity',
  );
});

test('a class may have routes of its own that miss some stations', () => {
  const stations = ['cpu', 'disk'].map((name) => ({ name, serviceTime: 1 }));
  const alone = (name) => ({
    name,
    users: 2,
    thinkTime: 0,
    transitions: { terminal: { [name]: 1 }, [name]: { [name]: 0.5, terminal: 0.5 } },
  });
  for (const method of ['auto', 'convolution', 'linearizer']) {
    for (const each of solve({ stations, classes: [alone('cpu'), alone('disk')], method }).classes)
      expectRelative(each.responseTime, 4);
  }
  expect(() => solve({ stations, classes: [alone('cpu')] })).toThrow('"disk" is unreachable');
});

test('unequal service, first come, first served, is not called exact', () => {
  const model = example('classes');
  model.stations[0].discipline = 'fcfs';
  expect(solve(model)).toMatchObject({
    exact: false,
    warnings: [expect.stringContaining('Solved as processor sharing: "cpu"')],
  });
});

test('Linearizer never overfills a station, and refuses what it cannot follow', () => {
  const stations = [1, 0.9].map((serviceTime, index) => ({ name: `s${index}`, visits: 1, serviceTime }));
  for (let users = 2; users < 200; users *= 2) {
    const classes = [1, 30].map((thinkTime) => ({ name: `c${thinkTime}`, users, thinkTime }));
    expect(solve({ stations, classes, method: 'linearizer' }).throughput).toBeLessThanOrEqual(1 + 1e-12);
  }
  const thrashing = {
    stations: [{ name: 'cpu', visits: 1, serviceTimes: [1, 2] }],
    classes: [{ name: 'a', users: 9, thinkTime: 1 }],
  };
  expect(() => solve({ ...thrashing, method: 'linearizer' })).toThrow('cannot follow serviceTimes that rise');
});
