import { simulate } from '@kneepoint/simulator';
import { solve, type Model, type Percentiles } from '@kneepoint/solver';
import type { TraceEvent } from '@kneepoint/trace';

/** The share of a run that is left out while the empty system fills. */
const WARM_UP = 0.05;

/** The mean response, then p50, p90, p95 and p99. */
interface Figures {
  solved: number[];
  simulated: number[];
}

/** For a model with classes, the first class's. */
export function compareWithSimulation(model: Model, interactions: number): Figures {
  const solution = solve(model, { percentiles: true });
  return responseFigures(
    solution.classes?.[0] ?? solution,
    simulate(model, { interactions }),
    model.classes?.[0]?.name,
  );
}

export function responseFigures(
  { responseTime, percentiles }: { responseTime: number | null; percentiles?: Percentiles | undefined },
  events: Iterable<TraceEvent>,
  className?: string,
): Figures {
  const responses: number[] = [];
  for (const event of events) {
    if (event.kind === 'terminal' && event.class === className) responses.push(event.end - event.arrive);
  }
  const sorted = Float64Array.from(responses.slice(Math.floor(WARM_UP * responses.length))).sort();
  return {
    solved: [responseTime ?? NaN, ...(['p50', 'p90', 'p95', 'p99'] as const).map((name) => percentiles?.[name] ?? NaN)],
    simulated: [
      sorted.reduce((total, each) => total + each) / sorted.length,
      ...[0.5, 0.9, 0.95, 0.99].map((share) => sorted[Math.floor(share * sorted.length)] ?? NaN),
    ],
  };
}
