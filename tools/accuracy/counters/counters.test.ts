import { parseModel } from '@kneepoint/model';
import { plan } from '@kneepoint/planning';
import { evaluate, modelFileOf } from '@kneepoint/prediction';
import { seriesOfWindow } from '@kneepoint/series';
import { solve } from '@kneepoint/solver';
import { expectWithin } from '@kneepoint/testing';
import { Fleet, fitSystem } from '@kneepoint/tracking';
import { addInterval, counterWindow, emptyCounters } from '@kneepoint/windows';
import { expect, test } from 'vitest';
import { countedWindows } from './made-up';
import { scoreCounters } from './simulated';

function follow(windows, options = {}) {
  const fleet = new Fleet(options);
  const results = windows.map((window) => fleet.add(window).result);
  const system = fitSystem([fleet.stateOf('web')]);
  const codes = system.findings.map(({ code }) => code);
  return { results, system, codes, ask: (scenario = {}) => plan(system, scenario) };
}

const swing = (time) => 1 + 0.6 * Math.sin(time / 400);
const steady = (more = {}) => ({ cores: 4, classes: [{ rate: 100, cost: 0.01, response: 0.08 }], ...more });

test('capacity is within a tenth on simulated systems, and its intervals hold', () => {
  const { withinATenth, covered } = scoreCounters('swinging', 30);
  expect(withinATenth).toBeGreaterThanOrEqual(0.9);
  expect(covered).toBeGreaterThanOrEqual(0.85);
}, 60_000);

test('a steady load gives the utilisation law, and an interval that allows for background', () => {
  const { ask, codes, results, system } = follow(countedWindows(() => steady({ background: 0.6 })));
  const { saturation, intervals, responseTime } = ask();
  expectWithin(saturation.throughput, 100 / 0.4, 0.02);
  expect(intervals.saturationThroughput[1]).toBeGreaterThan((4 - 0.6) / 0.01);
  expect(codes).toContain('background-unknown');
  expectWithin(responseTime, 0.08, 0.02);
  expect(system.fitError).toBeNull();
  expect(results[0]).toMatchObject({ duration: 300, users: null, saturation: { bottleneck: 'cpu' } });
});

test('background takes cores, and does not grow with the load or with more cores', () => {
  const at = (time) => ({ cores: 4, background: 1, classes: [{ rate: 50 * swing(time), cost: 0.01 }] });
  const { ask } = follow(countedWindows(at));
  expectWithin(ask().saturation.throughput, 300, 0.04);
  expectWithin(ask({ servers: new Map([['cpu', 8]]) }).saturation.throughput, 700, 0.04);
  expectWithin(ask({ arrivalRate: 200 }).stations[0].utilization, 0.75, 0.03);
  expect(ask({ arrivalRate: 600 }).stations[0].utilization).toBeCloseTo(1);
  expect(() => ask({ servers: new Map([['cpu', 0.5]]) })).toThrow(/background work alone/);
});

test("a container's limit may be a fraction of a core", () => {
  const { ask } = follow(countedWindows(() => ({ cores: 1.5, classes: [{ rate: 50, cost: 0.01 }] })));
  expectWithin(ask().saturation.throughput, 150, 0.02);
  expectWithin(ask({ servers: new Map([['cpu', 2]]) }).saturation.throughput, 200, 0.02);
});

test('a changing mix gives each class its cost, despite a backup, and is no change in the system', () => {
  const at = (time) => ({
    cores: 8,
    background: time >= 1500 && time < 1560 ? 4 : 0.2,
    classes: [
      { name: 'read', rate: 100 * swing(time), cost: 0.002 },
      { name: 'write', rate: 30 * swing(2.7 * time + 900), cost: 0.03 },
    ],
  });
  const { results, ask, codes } = follow(countedWindows(at, { window: 60 }));
  const [read, write] = results.at(-1).classes.map(({ stations }) => stations[0].demand);
  expectWithin(write / read, 15, 0.2);
  expectWithin(ask({ mix: new Map([['write', 1]]) }).saturation.throughput, 7.8 / 0.03, 0.1);
  expect(codes).not.toContain('system-changed');
});

test('a mix that never changes gives no class a cost', () => {
  const at = (time) => ({
    cores: 8,
    classes: [
      { name: 'read', rate: 100 * swing(time), cost: 0.002 },
      { name: 'write', rate: 30 * swing(time), cost: 0.03 },
    ],
  });
  const { results, codes } = follow(countedWindows(at));
  expect(codes).toContain('classes-not-told-apart');
  expect(results.at(-1).classes.map(({ stations }) => stations)).toEqual([[], []]);
});

test('a pool is a limit before it binds, in the fit and in the saved model', () => {
  const { ask, system } = follow(countedWindows(() => steady({ pool: { size: 10, hold: 0.075 } })));
  expect(ask().saturation.bottleneck).toBe('pool');
  expectWithin(ask().saturation.throughput, 10 / 0.075, 0.01);
  const saved = parseModel(JSON.parse(JSON.stringify(modelFileOf(system.fit)))).model;
  expectWithin(solve(saved).stations[1].utilization, 0.75, 0.01);
  const larger = { servers: new Map([['pool', 100]]) };
  for (const { saturation } of [ask(larger), evaluate({ model: saved }, larger)]) {
    expect(saturation.bottleneck).toBe('cpu');
    expectWithin(saturation.throughput, 400, 0.02);
  }
});

test('counted resources are stations in the named series', () => {
  const [window] = countedWindows(() => steady({ pool: { size: 10, hold: 0.05 } }), { seconds: 300 });
  const stations = seriesOfWindow(new Fleet().add(window)).filter(({ labels }) => labels.station);
  const valuesOf = (name) => stations.find(({ labels }) => labels.station === name).values;
  expect(valuesOf('cpu')).toMatchObject({ servers: 4, utilization_observed: expect.closeTo(0.25, 1) });
  expect(valuesOf('pool')).toMatchObject({ servers: 10, utilization_predicted: expect.closeTo(0.5, 1) });
});

test('a lasting change of demand starts the model afresh, and a resize needs no such thing', () => {
  const dearer = (time) => ({ cores: 4, classes: [{ rate: 100, cost: time < 2400 ? 0.01 : 0.02 }] });
  const changed = follow(countedWindows(dearer, { window: 60 }));
  expect(changed.codes).toContain('system-changed');
  expectWithin(changed.ask().saturation.throughput, 200, 0.03);

  const resized = follow(countedWindows((time) => steady({ cores: time < 3500 ? 4 : 8 }), { window: 60 }));
  expect(resized.codes).not.toContain('system-changed');
  expectWithin(resized.ask().saturation.throughput, 800, 0.03);
});

test('a rising load is forecast, with its time until saturation', () => {
  const at = (time) => ({ cores: 4, background: 0.4, classes: [{ rate: 60 + time / 40, cost: 0.01, response: 0.05 }] });
  const last = follow(countedWindows(at, { window: 60 })).results.at(-1);
  expectWithin(last.saturation.secondsUntil, (360 - 150) * 40, 0.1);
  expectWithin(last.forecast.load, 149, 0.03);
});

test.each([
  ['requests-not-counted', { resources: [{ name: 'cpu', kind: 'processors', servers: 2, busyTime: 30 }] }],
  ['resources-not-counted', { resources: [], classes: [{ name: '', requests: 500, responseTime: 9 }] }],
])('half of the evidence gives no prediction: %s', (code, interval) => {
  const counters = addInterval(emptyCounters(), { start: 0, seconds: 60, ...interval });
  const [result] = follow([counterWindow({ system: 'web', start: 0, end: 60 }, counters)]).results;
  expect(result.findings.map((each) => each.code)).toContain(code);
  expect(result.saturation.throughput).toBeNull();
});
