/**
 * Moore's performance envelope (1971, Fig 6-20): the model solved with the lightest and with the heaviest behaviour
 * seen. Every extreme is taken at once, so real systems seldom reach either bound.
 */
import type { Fit } from '@kneepoint/estimation';
import { demandsAlone, evaluate, scaleThinking, type Outcome, type Scenario } from '@kneepoint/prediction';
import { FEWEST_INTERACTIONS } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';

const MOST_PERIODS = 60;

/** How users behaved over some windows. */
export interface Period {
  interactions: number;
  thinkTime: number;
  /** Rows of [station, seconds an interaction, with the effect of the queue taken out]. */
  demands: [string, number][];
}

export type Bound = Pick<Outcome, 'responseTime' | 'throughput' | 'saturation'>;

export interface Envelope {
  periods: number;
  low: Bound;
  high: Bound;
}

function periodOf(fit: Fit, interactions: number): Period {
  const { model } = fit;
  const classes: Pick<Fit['model'], 'users' | 'thinkTime'>[] = model.classes?.filter(({ users }) => users) ?? [model];
  const thinkTime =
    sum(classes, ({ users = 0, thinkTime: each = 0 }) => users * each) / sum(classes, ({ users = 0 }) => users);
  return { interactions, thinkTime: thinkTime || 0, demands: demandsAlone(fit) };
}

/** The periods with one more window's fit among them. */
export function addToPeriods(periods: readonly Period[], fit: Fit, interactions: number): Period[] {
  const last = periods.at(-1);
  const next = periodOf(fit, interactions);
  if (!last || last.interactions >= FEWEST_INTERACTIONS.forPeriod) return [...periods, next].slice(-MOST_PERIODS);
  const total = last.interactions + interactions;
  const blend = (before: number, after: number): number => (before * last.interactions + after * interactions) / total;
  const earlier = new Map(last.demands);
  const later = new Map(next.demands);
  const names = [...new Set([...earlier.keys(), ...later.keys()])];
  const demands = names.map((name): [string, number] => [name, blend(earlier.get(name) ?? 0, later.get(name) ?? 0)]);
  return [...periods.slice(0, -1), { interactions: total, thinkTime: blend(last.thinkTime, next.thinkTime), demands }];
}

/** Null until there are two periods to compare. */
export function envelopeOf(fit: Fit, scenario: Scenario, all: readonly Period[]): Envelope | null {
  const periods = all.filter(({ interactions }) => interactions >= FEWEST_INTERACTIONS.forPeriod);
  if (periods.length < 2) return null;
  const mean = periodOf(fit, 0);
  const seen = new Map(mean.demands.map(([name, demand]) => [name, [demand]]));
  for (const { demands } of periods) {
    for (const [name, demand] of demands) if (demand) seen.get(name)?.push(demand);
  }
  const thinkTimes = periods.map(({ thinkTime }) => thinkTime || mean.thinkTime);
  const bound = (worst: typeof Math.max, best: typeof Math.min): Bound => {
    const speed = new Map(scenario.speed);
    for (const [name, demand] of mean.demands)
      if (demand > 0) speed.set(name, ((speed.get(name) ?? 1) * demand) / worst(...(seen.get(name) ?? [demand])));
    const factor = best(mean.thinkTime, ...thinkTimes) / mean.thinkTime;
    const { responseTime, throughput, saturation } = evaluate(
      scaleThinking(fit, factor || 1),
      Object.assign({}, scenario, { speed }),
      { trusted: true },
    );
    return { responseTime, throughput, saturation };
  };
  return { periods: periods.length, low: bound(Math.min, Math.max), high: bound(Math.max, Math.min) };
}
