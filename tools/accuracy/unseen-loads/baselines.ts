/** What a planner would do without a queueing model. Each returns the response and throughput at a number of users. */
import { sum } from '@kneepoint/solver';

export interface Measured {
  users: number;
  thinkTime: number;
  responseTime: number;
  throughput: number;
}

export type Projection = Pick<Measured, 'responseTime' | 'throughput'>;

function lineThrough(points: readonly [number, number][], at: number): number {
  const [x, y] = [sum(points, ([each]) => each) / points.length, sum(points, ([, each]) => each) / points.length];
  return y + ((at - x) * sum(points, ([px, py]) => (px - x) * (py - y))) / sum(points, ([px]) => (px - x) ** 2);
}

/** From one load, throughput grows in proportion and response stays. */
export function straightLine(seen: readonly Measured[], users: number): Projection {
  const [only] = seen;
  if (only && seen.length === 1)
    return { responseTime: only.responseTime, throughput: (only.throughput * users) / only.users };
  const project = (figure: keyof Projection): number =>
    lineThrough(
      seen.map((each) => [each.users, each[figure]]),
      users,
    );
  return { responseTime: project('responseTime'), throughput: project('throughput') };
}

/**
 * Gunther's Universal Scalability Law makes N / X a quadratic, a + b (N - 1) + c N (N - 1), with b and c not negative.
 * It is fitted by least squares, and needs three loads. Response follows from Little's law.
 */
export function scalabilityLaw(seen: readonly Measured[], users: number): Projection | undefined {
  if (seen.length < 3) return undefined;
  const cycles = seen.map((each) => ({ at: each.users, cycle: each.users / each.throughput }));
  // Only the share of the second term is searched for; the rest is then a straight line.
  const fits = Array.from({ length: 1001 }, (_, step) => {
    const shape = (at: number): number => (at - 1) * (1 - step / 1000 + (step / 1000) * (at / users));
    const points = cycles.map(({ at, cycle }): [number, number] => [shape(at), cycle]);
    const rises = lineThrough(points, 1) >= lineThrough(points, 0);
    const cycleAt = (at: number): number =>
      rises ? lineThrough(points, shape(at)) : sum(cycles, ({ cycle }) => cycle) / cycles.length;
    return { cycle: cycleAt(users), misfit: sum(cycles, ({ at, cycle }) => (cycleAt(at) - cycle) ** 2) };
  });
  const { cycle } = fits.reduce((best, each) => (each.misfit < best.misfit ? each : best));
  return { responseTime: cycle - sum(seen, ({ thinkTime }) => thinkTime) / seen.length, throughput: users / cycle };
}
