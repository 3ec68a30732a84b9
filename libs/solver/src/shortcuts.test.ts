/** Each quick way gives what the plain way does. */
import { routingOf } from '@kneepoint/model';
import { expect, test } from 'vitest';
import { RankedSample } from './flows/percentiles/ranked-sample';
import { solve, solveTotalsAt } from './index';

const stations = [
  { name: 'cpu', visits: 3, serviceTime: 0.02, servers: 2 },
  { name: 'disk', visits: 0.5, serviceTime: 0.05 },
  { name: 'away', visits: 1, serviceTime: 0.1, servers: 'infinite' },
];
const flow = [{ hold: 'pool', steps: [{ visit: 'cpu' }, { parallel: [{ visit: 'disk' }, { visit: 'away' }] }] }];
const flowing = {
  stations: stations.map((each) => ({ ...each, visits: undefined })),
  pools: [{ name: 'pool', size: 2 }],
  flow,
};

test.each([
  ['users', { users: 5, thinkTime: 1, stations }],
  ['arrivalRate', { arrivalRate: 5, stations }],
  ['users', { users: 5, thinkTime: 1, ...flowing }],
  ['arrivalRate', { arrivalRate: 5, ...flowing }],
])('the totals at several loads of %s are those of a whole solution at each', (measure, model) => {
  const loads = [1, 7.5, 11, 60, 3];
  const all = solveTotalsAt(model, loads);
  for (const [index, load] of loads.entries()) {
    if (measure === 'arrivalRate' && load === 60) {
      expect(all[index]).toBeUndefined();
      continue;
    }
    const { responseTime, throughput, saturation } = solve({ ...model, [measure]: load });
    expect(all[index].responseTime / responseTime).toBeCloseTo(1, 9);
    expect(all[index].throughput / throughput).toBeCloseTo(1, 9);
    expect(all[index].saturation.throughput / saturation.throughput).toBeCloseTo(1, 5);
    expect(all[index].saturation.bottleneck).toBe(saturation.bottleneck);
  }
});

test.each([1, 0.1, 1e4])(
  'variability spreads by visits as by the transitions they stand for (%d times as many)',
  (scale) => {
    const varied = stations.map((each, index) => ({
      ...each,
      variability: 2 * index,
      ...(index === 0 && { visits: scale * each.visits, serviceTime: each.serviceTime / scale }),
    }));
    const transitions = Object.fromEntries(
      [...routingOf({ stations: varied })].map(([from, row]) => [from, Object.fromEntries(row)]),
    );
    for (const load of [{ arrivalRate: 25 }, { users: 30, thinkTime: 1 }]) {
      const routed = solve({ ...load, stations: varied, transitions });
      for (const [index, { arrivalVariability }] of solve({ ...load, stations: varied }).stations.entries())
        expect(arrivalVariability).toBeCloseTo(routed.stations[index].arrivalVariability, 9);
    }
  },
);

test('a flow fitted to few requests still has the exponential response of a plain queue', () => {
  const model = { arrivalRate: 5, stations: [{ name: 'cpu', serviceTime: 0.1 }], flow: [{ visit: 'cpu' }] };
  const { percentiles } = solve(model, { percentiles: true, requestsSeen: 1 });
  for (const percent of [50, 90, 95, 99]) {
    const exact = -0.2 * Math.log(1 - percent / 100);
    expect(percentiles[`p${percent}`] / exact).toBeCloseTo(1, 1);
  }
});

test.each([
  ['spread out', (index) => -Math.log((((index * 37) % 256) + 0.5) / 256)],
  ['in ties, with one far off', (index) => (index === 9 ? 1e9 : index % 3)],
  ['all the same', () => 2],
])('a sample that is %s is ranked as sorting would rank it', (_, timeOf) => {
  const times = Float64Array.from({ length: 256 }, (__, index) => timeOf(index));
  const sorted = times.toSorted();
  const ranked = new RankedSample(times, new Float64Array(256));
  for (const share of [0, 0.5, 0.9, 0.999]) expect(ranked.timeAt(share)).toBe(sorted[Math.floor(share * 256)]);
  for (const time of [-1, 0.3, 1, 2, sorted[200], 1e12])
    expect(ranked.shareWithin(time)).toBe(sorted.filter((each) => each <= time).length / 256);
});
