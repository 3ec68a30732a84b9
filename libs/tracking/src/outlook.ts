import { fitObservation, observe, type Fit, type MemoryOptions, type StationTraits } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import {
  envelopeOf,
  mostLoad,
  rankUpgrades,
  type Envelope,
  type Period,
  type Target,
  type Upgrade,
} from '@kneepoint/planning';
import { evaluate, limitOf, measureOf } from '@kneepoint/prediction';
import type { WindowSummary } from '@kneepoint/windows';
import type { Measure } from '@kneepoint/wording';

const UPGRADES_A_WINDOW = 3;

export interface OutlookOptions extends MemoryOptions {
  target?: Target | undefined;
}

/** What the recent windows say together, which is far steadier than any one of them. */
export interface Outlook {
  measure: Measure;
  /** The saturation point, and the most load that meets the target if there is one. */
  limit: number | null;
  mostForTarget: number | null;
  upgrades: Upgrade[];
  envelope: Envelope | null;
}

/** The pooled fit, with the sizes of memory that it was made for. */
export interface SteadyView extends MemoryOptions {
  fit: Fit;
  outlook: Outlook;
}

/** Nothing if the pooled windows can have no model. */
export function steadyView(
  recent: WindowSummary,
  traits: readonly StationTraits[],
  periods: readonly Period[],
  { memory, jobSize, target }: OutlookOptions,
): SteadyView | undefined {
  const { fit } = fitObservation(observe(recent), { memory, jobSize, traits });
  if ('obstacle' in fit) return undefined;
  return attempt(() => {
    const outcome = evaluate(fit);
    const outlook = {
      measure: measureOf(outcome),
      limit: limitOf(outcome),
      mostForTarget: target ? mostLoad(fit, {}, target) : null,
      upgrades: rankUpgrades(fit, {}, target).slice(0, UPGRADES_A_WINDOW),
      envelope: envelopeOf(fit, {}, periods),
    };
    return { fit, outlook, memory, jobSize };
  }).value;
}
