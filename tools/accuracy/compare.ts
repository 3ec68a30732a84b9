import { simulate } from '@kneepoint/simulator';
import { solve, type Model } from '@kneepoint/solver';

/** The share of a run that is left out while the empty system fills. */
const WARM_UP = 0.05;

/** The mean response, then p50, p90, p95 and p99; for a model with classes, the first class's. */
export function compareWithSimulation(model: Model, interactions: number): { solved: number[]; simulated: number[] } {
  const solution = solve(model, { percentiles: true });
  const { responseTime, percentiles } = solution.classes?.[0] ?? solution;
  const responses: number[] = [];
  for (const event of simulate(model, { interactions })) {
    if (event.kind === 'terminal' && event.class === model.classes?.[0]?.name) responses.push(event.end - event.arrive);
  }
  const sorted = Float64Array.from(responses.slice(Math.floor(WARM_UP * responses.length))).sort();
  return {
    solved: [responseTime, ...(['p50', 'p90', 'p95', 'p99'] as const).map((name) => percentiles?.[name] ?? NaN)],
    simulated: [
      sorted.reduce((total, each) => total + each) / sorted.length,
      ...[0.5, 0.9, 0.95, 0.99].map((share) => sorted[Math.floor(share * sorted.length)] ?? NaN),
    ],
  };
}
