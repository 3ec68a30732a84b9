import { solve, type Model } from '@kneepoint/solver';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

const MODELS = 300;

/** Linearizer's worst error in a class's response on each of many small random networks, from least to most. */
export function linearizerErrors(serverCounts: number[]): number[] {
  const generator = mersenne(1);
  const spread = (low: number, high: number): number => low * (high / low) ** uniformFloat64(generator);
  const upTo = (count: number): number => Math.floor(count * uniformFloat64(generator));

  const errors = Array.from({ length: MODELS }, () => {
    const stations = Array.from({ length: 2 + upTo(4) }, (_, index) => {
      const servers = serverCounts[upTo(serverCounts.length)];
      return { name: `s${index}`, serviceTime: servers, servers };
    });
    const classes = ['a', 'b', 'c'].map((name) => ({
      name,
      users: 1 + upTo(20),
      thinkTime: spread(1, 100),
      stations: Object.fromEntries(stations.map((station) => [station.name, { visits: spread(0.1, 2) }])),
    }));
    const responsesBy = (method: Model['method']): number[] =>
      solve({ stations, classes, method }).classes?.map((each) => each.responseTime) ?? [];
    const exact = responsesBy('auto');
    return Math.max(
      ...responsesBy('linearizer').map((response, index) => Math.abs(response / (exact[index] ?? NaN) - 1)),
    );
  });
  return errors.sort((left, right) => left - right);
}
