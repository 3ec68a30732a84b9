import { simulate } from '@kneepoint/simulator';
import { solve } from '@kneepoint/solver';
import { expectWithin } from '@kneepoint/testing';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { analyze } from './testing/analyze';

const mts = JSON.parse(readFileSync(new URL('../../../examples/models/moore-mts.json', import.meta.url), 'utf8'));
const visitsOf = (name) => (name === 'cpu' ? 1 : mts.transitions.cpu[name]) / mts.transitions.cpu.terminal;

describe("Moore's MTS model, simulated", () => {
  test('gives back its parameters within 5%', () => {
    const { result } = analyze(simulate(mts, { interactions: 10_000 }));
    expectWithin(result.users, 69, 0.05);
    expectWithin(result.thinkTime, mts.thinkTime, 0.05);
    expectWithin(result.predicted.responseTime, 9.052742, 0.05);
    for (const { name, serviceTime } of mts.stations) {
      const station = result.stations.find((each) => each.name === name);
      expectWithin(station.serviceTime, serviceTime, 0.05);
      expectWithin(station.visits, visitsOf(name), 0.05);
      expectWithin(station.serviceVariability, 1, 0.1);
    }
    expect(result.stations.slice(0, 2)).toMatchObject([
      { name: 'cpu', servers: 2 },
      { name: 'disk', servers: 3 },
    ]);
    for (const [from, row] of Object.entries(mts.transitions)) {
      expect(Object.keys(result.transitions[from]).sort()).toEqual(Object.keys(row).sort());
      for (const [to, probability] of Object.entries(row))
        expectWithin(result.transitions[from][to], probability, 0.05);
    }
    expect(result.warnings).toEqual([]);
  });

  test('at a third of its saturation load predicts the response beyond saturation within 10%', () => {
    const saturation = solve(mts).saturation.users;
    const { model } = analyze(simulate({ ...mts, users: saturation / 3 }, { interactions: 10_000 }));
    for (const users of [1.1 * saturation, 1.5 * saturation, 3 * saturation]) {
      expectWithin(solve({ ...model, users }).responseTime, solve({ ...mts, users }).responseTime, 0.1);
    }
  });
});
