import { describe, expect, test } from 'vitest';
import { capCases, classCases, productFormCases, variabilityCases } from './approximation-cases';
import { compareWithSimulation } from './compare';
import { compareShapes, shapeCases } from './shape-cases';

const cases = new Map([...productFormCases, ...variabilityCases, ...capCases, ...classCases]);

function errorsOf(model, interactions = 150_000) {
  const { solved, simulated } = compareWithSimulation(model, interactions);
  return solved.map((value, index) => Math.abs(value / simulated[index] - 1));
}

describe('against the simulator, the mean is within 5% and each percentile within 15%:', () => {
  test.each([
    "Moore's base model, 30 users",
    'The same visited in line, 60 users',
    'Processor sharing, closed',
    'A rare slow detour',
    'M/D/1, 80% busy',
    'Open network',
    "Moore's Erlang disk, calibrated",
    "Moore's base model, 3 admitted, 40 users",
    'Connection pool, 90 users',
    'Linearizer, two closed classes (the first)',
  ])('%s', (label) => {
    const [mean, ...percentiles] = errorsOf(cases.get(label));
    expect(mean).toBeLessThan(0.05);
    expect(Math.max(...percentiles)).toBeLessThan(0.15);
  });
});

describe('fitted at a light load, p50, p95 and p99 are within 20% of the simulator at each load:', () => {
  // With two peaks, a light load's p90 lies on the cliff between them, where any error is a hundredfold.
  test.each(['Two peaks, arrivals', 'Heavy tail, users', 'Heavy tail, shared', 'Steady, users'])('%s', (name) => {
    const shapeCase = shapeCases.find(({ label }) => label === name);
    for (const { load, solved, simulated } of compareShapes(shapeCase, { traced: 20_000, checked: 60_000 })) {
      const [, p50, , p95, p99] = solved.map((value, index) => Math.abs(value / simulated[index] - 1));
      expect(Math.max(p50, p95, p99), `at ${load}`).toBeLessThan(0.2);
    }
  });
});

test('the exact percentiles of a closed pool of servers are those of the simulator', () => {
  const model = { users: 20, thinkTime: 4, stations: [{ name: 'pool', visits: 1, serviceTime: 1, servers: 4 }] };
  expect(Math.max(...errorsOf(model, 400_000))).toBeLessThan(0.02);
});
