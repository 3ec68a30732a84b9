import { bestFill, loadVectors, plan } from '@kneepoint/planning';
import { modelFileOf } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { Windower, parseSummary } from '@kneepoint/windows';
import { array, assert, boolean, constantFrom, integer, property, record } from 'fast-check';
import { expect, test } from 'vitest';
import { fitSystem } from './fit-system';
import { Fleet } from './fleet';

const station = record({
  kind: constantFrom('cpu', 'disk', 'drum', 'service'),
  serviceTime: constantFrom(0.001, 0.05, 0.3),
  servers: constantFrom(1, 1, 3, 'infinite'),
  variability: constantFrom(0, 1, 5),
  discipline: constantFrom('fcfs', 'processor-sharing'),
});
const load = constantFrom(
  { users: 1, thinkTime: 0 },
  { users: 3, thinkTime: 0 },
  { users: 6, thinkTime: 2 },
  { arrivalRate: 0.5 },
  { arrivalRate: 4 },
);

const DAMAGE = {
  none: (event) => event,
  noStarts: (event) => ({ ...event, start: undefined }),
  noClasses: (event) => ({ ...event, class: undefined }),
  manyClasses: (event, index) => ({ ...event, class: `c${index % 60}` }),
  oneJob: (event) => ({ ...event, job: 'all' }),
  coarseClock: (event) => ({
    ...event,
    arrive: Math.round(event.arrive * 10) / 10,
    start: undefined,
    end: Math.round(event.end * 10) / 10,
  }),
  silentClass: (event) => (event.kind === 'terminal' && event.class === 'k0' ? [] : event),
  losses: (event, index) => (index % 7 === 3 ? [] : event),
};

/** JSON would turn NaN and Infinity into null, which must mean "unknown" and nothing else. */
const expectFinite = (figures) =>
  JSON.stringify(figures, (key, value) =>
    typeof value === 'number' && !Number.isFinite(value) ? expect.fail(`${key} is ${value}`) : value,
  );

test('any trace gives finite figures or a reason, in every window and in a plan', async () => {
  const traces = record({
    stations: array(station, { minLength: 1, maxLength: 3 }),
    loads: array(load, { minLength: 1, maxLength: 3 }),
    damage: array(constantFrom(...Object.keys(DAMAGE)), { maxLength: 2 }),
    length: constantFrom(5, 30, 'all'),
    hasMemory: boolean(),
    seed: integer({ min: 1, max: 1000 }),
  });
  await assert(
    property(traces, ({ stations, loads, damage, length, hasMemory, seed }) => {
      const visits = (index) =>
        Object.fromEntries(stations.map((_, each) => [`s${each}`, { visits: 1 + ((index + each) % 2) }]));
      const model = {
        stations: stations.map((each, index) => ({ ...each, name: `s${index}` })),
        classes: loads.map((each, index) => ({ ...each, name: `k${index}`, stations: visits(index) })),
      };
      const events = damage.reduce(
        (all, name) => all.flatMap(DAMAGE[name]),
        [...simulate(model, { seed, interactions: 400, duration: 150 })],
      );
      const options = { memory: hasMemory ? 100 : undefined };
      const [windower, fleet] = [new Windower({ length }), new Fleet(options)];
      const windows = [...windower.add(events), ...windower.finish()];
      for (const window of windows) {
        expect(parseSummary(JSON.stringify(window))).not.toHaveProperty('problem');
        const { result } = fleet.add(window);
        expectFinite(result);
        expect(result.predicted.responseTime !== null || result.warnings.length > 0).toBe(true);
      }
      for (const track of fleet.states().values()) {
        const basis = fitSystem([track], options);
        expectFinite([basis, bestFill(loadVectors(windows.at(-1), basis.traits))]);
        if (basis.fit) expectFinite([plan(basis, {}, { seconds: 1 }), modelFileOf(basis.fit)]);
      }
    }),
    {
      seed: Number(process.env.KNEEPOINT_TEST_SEED ?? 1),
      numRuns: Number(process.env.KNEEPOINT_TEST_RUNS ?? 60),
      endOnFailure: true,
    },
  );
});
