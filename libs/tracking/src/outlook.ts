import type { Fit, MemoryOptions, StationTraits } from '@kneepoint/estimation';
import { attempt } from '@kneepoint/model';
import {
  envelopeOf,
  mostLoad,
  upgradesFrom,
  type Envelope,
  type Period,
  type Target,
  type Upgrade,
} from '@kneepoint/planning';
import { answerFrom, limitIntervalOf, limitOf, measureOf, safeLimitOf, type Answer } from '@kneepoint/prediction';
import type { Confidence, Interval, Measure } from '@kneepoint/wording';
import { judgeHistories } from './analyze-histories';
import type { WindowHistory } from './history';

const UPGRADES_A_WINDOW = 3;

export interface OutlookOptions extends MemoryOptions {
  target?: Target | undefined;
}

/** What the recent windows say together, which is far steadier than any one of them. */
export interface Outlook {
  measure: Measure;
  /** The saturation point. */
  limit: number | null;
  interval: Interval | null;
  confidence: Confidence;
  /** What headroom and forecasts go by: the limit, or with low confidence the interval's low end. */
  safeLimit: number | null;
  /** The most load that meets the target, if there is one. */
  mostForTarget: number | null;
  upgrades: Upgrade[];
  envelope: Envelope | null;
}

/** The pooled fit, with the sizes of memory that it was made for. */
export interface SteadyView extends MemoryOptions {
  fit: Fit;
  outlook: Outlook;
}

/** The same as the first release stored it. It serves for one more forecast, and is then made again. */
export interface EarlierView {
  fit: Fit;
  outlook: Omit<Outlook, 'interval' | 'confidence' | 'safeLimit'>;
}

export function isCurrent(view: SteadyView | EarlierView | undefined): view is SteadyView {
  return view !== undefined && 'confidence' in view.outlook;
}

export type Limits = Pick<Outlook, 'measure' | 'limit' | 'interval' | 'confidence' | 'safeLimit'>;

export function limitsOf(answer: Answer): Limits {
  return {
    measure: measureOf(answer),
    limit: limitOf(answer),
    interval: limitIntervalOf(answer),
    confidence: answer.saturation.confidence,
    safeLimit: safeLimitOf(answer),
  };
}

/** Nothing if the pooled windows can have no model. `traits` spare learning them again. */
export function steadyView(
  history: WindowHistory,
  traits: StationTraits[] | undefined,
  periods: readonly Period[],
  { memory, jobSize, target }: OutlookOptions,
): SteadyView | undefined {
  const { fit, findings, overall } = judgeHistories([history], { memory, jobSize, traits, percentiles: false });
  if (!fit || !overall.modelled) return undefined;
  const { outcome } = overall.modelled;
  const { doubts } = overall.modelled.uncertainty();
  return attempt(() => {
    const outlook = Object.assign(limitsOf(answerFrom(fit, {}, findings, { outcome, doubts })), {
      mostForTarget: target ? mostLoad(fit, {}, target) : null,
      upgrades: upgradesFrom(fit, outcome, target).slice(0, UPGRADES_A_WINDOW),
      envelope: envelopeOf(fit, {}, periods),
    });
    return { fit, outlook, memory, jobSize };
  }).value;
}
