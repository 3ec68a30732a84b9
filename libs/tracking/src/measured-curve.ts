/** Response and throughput as they were measured at each load, with no model: what a ramped load test shows. */
import type { WindowResult } from '@kneepoint/analysis';
import { levelOf } from '@kneepoint/estimation';
import { FEWEST_INTERACTIONS, LEVELLED_OFF, MEASURED_CURVE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';

export interface MeasuredPoint {
  /** Users, or arrivals a second. */
  load: number;
  responseTime: number;
  throughput: number;
  interactions: number;
}

export interface Measured {
  points: MeasuredPoint[];
  /** In users: where the light-load line meets the highest throughput. Null if throughput never levelled off. */
  knee: number | null;
}

export class MeasuredCurve {
  private readonly steps = new Map<number, { seconds: number; load: number; waiting: number; interactions: number }>();
  private hasUsers = true;

  add(result: WindowResult): void {
    const { duration, interactions, observed, users } = result;
    const load = levelOf(result);
    if (!load || observed.responseTime === null) return;
    this.hasUsers &&= users !== null;
    const key = Math.round(Math.log(load) / Math.log(MEASURED_CURVE.step));
    const sums = this.steps.get(key) ?? { seconds: 0, load: 0, waiting: 0, interactions: 0 };
    this.steps.set(key, {
      seconds: sums.seconds + duration,
      load: sums.load + load * duration,
      waiting: sums.waiting + observed.responseTime * interactions,
      interactions: sums.interactions + interactions,
    });
  }

  /** Null unless the load at least doubled, over several steps. */
  get measured(): Measured | null {
    const points = [...this.steps.values()]
      .filter(({ interactions }) => interactions >= FEWEST_INTERACTIONS.toModel)
      .map(({ seconds, load, waiting, interactions }) => ({
        load: load / seconds,
        responseTime: waiting / interactions,
        throughput: interactions / seconds,
        interactions,
      }))
      .sort((left, right) => left.load - right.load);
    const first = points[0];
    const last = points.at(-1);
    if (!first || !last || points.length < MEASURED_CURVE.fewestPoints || last.load < 2 * first.load) return null;

    const thinking = sum(
      points,
      ({ load, throughput, responseTime, interactions }) => interactions * (load / throughput - responseTime),
    );
    const interactions = sum(points, (point) => point.interactions);
    const unloadedCycle =
      Math.max(0, thinking / interactions) + Math.min(...points.map(({ responseTime }) => responseTime));
    const knee = unloadedCycle * Math.max(...points.map(({ throughput }) => throughput));
    return { points, knee: this.hasUsers && knee < LEVELLED_OFF * last.load ? knee : null };
  }
}
