/**
 * Earlier models, put to the test. A fit at its own load proves little. So a model is kept as it stood, and when the
 * system later runs well above all that it had seen, its prediction and interval for that load are scored.
 */
import type { WindowResult } from '@kneepoint/analysis';
import { levelOf } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { measureOf } from '@kneepoint/prediction';
import { FEWEST_INTERACTIONS, FORGET_AFTER_SECONDS, GENERATION, SAME_LOAD, WELL_ABOVE_SEEN } from '@kneepoint/priors';
import type { Measure, Score, SystemChange, TrackRecord } from '@kneepoint/wording';
import { median } from 'simple-statistics';
import { SLOT } from './cycles/clock';
import type { Stretch } from './cycles/diary';
import type { SteadyView } from './outlook';
import { loadOf, scoreOf, sumsOf, type KeptModel, type Sums } from './score';

const MOST_MODELS = 4;
const MOST_TRIALS = 20;

/** Scoring costs dozens of solutions, so it is done again only when the evidence has grown by this factor. */
const WORTH_SCORING = 1.25;

/** Windows whose loads are within this ratio are one trial. Response rises too steeply for a wider one. */
const SAME_TRIAL = 1.1;

interface Trial extends Sums {
  modelledAt: number;
  scoredWith: number;
  score?: Score | undefined;
}

/** The heaviest load since a time, and in the week before that. */
interface Heights {
  since: number;
  newer: number;
  older: number;
}

/** Plain data, never changed in place. */
export interface Trials {
  measure: Measure;
  heights: Heights;
  interactions: number;
  /** From the earliest. The last is renewed until the load has risen. */
  models: KeptModel[];
  trials: Trial[];
}

export interface Witness {
  result: WindowResult;
  measure: Measure;
  /** Null where the window does not show the whole load. */
  level: number | null;
  stretches: readonly Stretch[];
  changed: SystemChange | undefined;
  steady: SteadyView | undefined;
}

export function addToTrials(earlier: Trials | undefined, witness: Witness): Trials | undefined {
  const { result, measure, level, stretches, changed, steady } = witness;
  if (!level || (steady && steady.outlook.measure !== measure)) return earlier;
  const before = earlier ? heaviestIn(earlier.heights) : 0;
  // Dearer work at a new height may be the very limit that the model missed. At a known load it is a new release.
  const isOtherSystem = changed && (changed.change !== 'demand' || level <= SAME_LOAD * before);
  const { heights, interactions = 0, models = [] } = earlier?.measure === measure && !isOtherSystem ? earlier : {};

  const highest = Math.max(level, ...stretches.map(({ from, to, load }) => (to - from >= SLOT / 3 ? load : 0)));
  // The mean response of a load that swings is not that of its mean.
  const tested = highest <= SAME_LOAD * level ? models.findLast((model) => isTestOf(model, result)) : undefined;
  const kept = earlier?.trials ?? [];
  const trials = tested ? withWindow(kept, tested, result, highest > before) : kept;

  const risen = withHeight(heights, highest, result.end);
  const seen = heaviestIn(risen);
  const total = interactions + result.interactions;
  const model = steady && { fit: steady.fit, time: result.end, seen, firstSeen: seen };
  const isWorthKeeping = model && total >= FEWEST_INTERACTIONS.toJudgeFit;
  return {
    measure,
    heights: risen,
    interactions: total,
    models: isWorthKeeping ? withModel(models, model) : models,
    trials,
  };
}

function heaviestIn({ newer, older }: Heights): number {
  return Math.max(newer, older);
}

/** A model forgets a load after a week, and so one spike does not end all trials for good. */
function withHeight(earlier: Heights | undefined, load: number, time: number): Heights {
  if (earlier && time - earlier.since < FORGET_AFTER_SECONDS)
    return { ...earlier, newer: Math.max(earlier.newer, load) };
  return { since: time, newer: load, older: earlier?.newer ?? 0 };
}

function withModel(models: readonly KeptModel[], model: KeptModel): KeptModel[] {
  const last = models.at(-1);
  if (!last || model.seen > SAME_TRIAL * last.firstSeen) return [...models.slice(1 - MOST_MODELS), model];
  return models.with(-1, { ...model, firstSeen: Math.min(last.firstSeen, model.seen) });
}

function isTestOf(model: KeptModel, result: WindowResult): boolean {
  if ((levelOf(result) ?? 0) < WELL_ABOVE_SEEN * model.seen) return false;
  // A number of servers that was only inferred is part of the prediction. One that was counted is part of the system.
  return result.stations.every(({ name, servers, counted }) => {
    const then = counted && findNamed(model.fit.model.stations, name);
    return !then || (then.servers ?? 1) === servers;
  });
}

/** Only a new height begins a trial. Otherwise the first morning's model would be scored every day. */
function withWindow(trials: readonly Trial[], model: KeptModel, result: WindowResult, isNewHeight: boolean): Trial[] {
  const own = sumsOf(result);
  if (!own) return [...trials];
  const same = trials.findLast(
    ({ modelledAt, figure, station, ...sums }) =>
      modelledAt === model.time &&
      figure === own.figure &&
      station === own.station &&
      Math.abs(Math.log(loadOf(sums) / loadOf(own))) <= Math.log(SAME_TRIAL),
  );
  if (same ? same.interactions >= GENERATION : !isNewHeight) return [...trials];

  const { interactions = 0, loads = 0, figures = 0, scoredWith = 0, score } = same ?? {};
  const sums = {
    ...own,
    interactions: interactions + own.interactions,
    loads: loads + own.loads,
    figures: figures + own.figures,
  };
  const isDue = sums.interactions >= Math.max(FEWEST_INTERACTIONS.toJudgeFit, WORTH_SCORING * scoredWith);
  const scored = isDue
    ? { score: scoreOf(model, sums, measureOf(result)), scoredWith: sums.interactions }
    : { score, scoredWith };
  const others = trials.filter((each) => each !== same).slice(1 - MOST_TRIALS);
  return [...others, { ...sums, ...scored, modelledAt: model.time }];
}

/** Nothing unless the window's load is well above what the model had seen. */
export function scoreAgainst(model: KeptModel, result: WindowResult): Score | undefined {
  const sums = isTestOf(model, result) ? sumsOf(result) : undefined;
  return sums && scoreOf(model, sums, measureOf(result));
}

export function scoresIn(trials: Trials | undefined): Score[] {
  return trials?.trials.flatMap(({ score }) => score ?? []) ?? [];
}

export function recordOf(scores: readonly Score[]): TrackRecord | null {
  const latest = scores.at(-1);
  if (!latest) return null;
  // A saturation that was predicted and did not come has no finite error, and must not drop out.
  const errors = scores.map(({ predicted, observed }) =>
    predicted === null ? Infinity : Math.abs(predicted / observed - 1),
  );
  const typical = median(errors);
  return {
    scored: scores.length,
    held: scores.filter(({ held }) => held).length,
    typicalError: Number.isFinite(typical) ? typical : null,
    furthest: Math.max(...scores.map(({ load, seen }) => load / seen)),
    latest,
  };
}
