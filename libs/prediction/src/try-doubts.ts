import type { Fit } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import type { TriedDoubt } from './corners';
import { doubtsOf } from './doubts';
import { evaluateTotals } from './evaluate';
import type { Outcome, OutcomeTotals } from './outcome';
import { applyScenario, type Scenario } from './scenario';

/** With fewer stations, doubts are tried in a moment, and a live predictor would make their keys in vain. */
const FEWEST_TO_KEEP = 30;

/** A trace's last outlook, its report and its answer each make the same fit anew. */
let latest: { key: string; doubts: TriedDoubt[] } | undefined;

/** `fit` has the scenario applied, and `outcome` is its own. */
export function tryDoubts(fit: Fit, scenario: Scenario, outcome: Outcome): TriedDoubt[] {
  const key = keyOf(fit, scenario);
  if (latest && latest.key === key) return latest.doubts;
  const doubts = doubtsOf(fit, scenario, outcome).map((doubt) => ({
    totals: doubt.pushes.map((push) => tryToEvaluate(push(fit, 1))),
    ...doubt,
  }));
  if (key !== undefined) latest = { key, doubts };
  return doubts;
}

/** All that the doubts follow from, or nothing if they are not worth keeping. */
function keyOf(fit: Fit, { servers = new Map(), thinkTime }: Scenario): string | undefined {
  if (fit.model.stations.length < FEWEST_TO_KEEP) return undefined;
  const solved = { ...fit, bounds: undefined, misfit: undefined, observed: undefined };
  return JSON.stringify([solved, [...servers], thinkTime]);
}

/** A fit at the edge of what can be solved may have a neighbour that is past it. */
export function tryToEvaluate(fit: Fit, load?: Scenario): OutcomeTotals | undefined {
  return attempt(() => evaluateTotals(load ? applyScenario(fit, load) : fit)).value;
}
