/** Predicts recorded loads from other recordings of the same system. */
import { analyzeWindow } from '@kneepoint/analysis';
import { DEFAULT_METHOD, type DemandMethod } from '@kneepoint/estimation';
import { answerOf } from '@kneepoint/prediction';
import { analyzeHistories, type HistoryOptions } from '@kneepoint/tracking';
import type { Confidence, Interval } from '@kneepoint/wording';
import type { Measured, Projection } from './baselines';
import type { RecordedSystem, Recording } from './recordings';

export const METHODS: Record<string, DemandMethod> = {
  'Constant demand': { within: false, across: false, power: 1 },
  'Rates by queue length, as measured': { within: true, across: false, power: 1, raw: true },
  'Curve, from load to load only': { ...DEFAULT_METHOD, within: false },
  'Curve, within loads only': { ...DEFAULT_METHOD, across: false },
  'Curve, power 1': { ...DEFAULT_METHOD, power: 1 },
  'Curve, power 0.5': { ...DEFAULT_METHOD, power: 0.5 },
  'Curve, power 0.25': { ...DEFAULT_METHOD, power: 0.25 },
};

export interface Trial {
  seen: Measured[];
  truth: Measured;
  predicted: Projection;
  interval: Interval | null;
  confidence: Confidence;
}

export function measure({ name, whole }: Recording): Measured {
  const { users, thinkTime, observed } = analyzeWindow(whole).result;
  const { responseTime, throughput } = observed;
  if (!users || !thinkTime || !responseTime || !throughput) throw new Error(`${name} is not a closed load`);
  return { users, thinkTime, responseTime, throughput };
}

/** Of the load left out, the prediction is told only its number of users. */
export function tryLoad(
  { name, recordings }: RecordedSystem,
  from: readonly number[],
  target: number,
  options: HistoryOptions = {},
): Trial {
  const seen = recordings.filter((_, index) => from.includes(index));
  const leftOut = recordings[target];
  const { fit, findings } = analyzeHistories(
    seen.map(({ history }) => history),
    { ...options, percentiles: false },
  );
  if (!fit || !leftOut) throw new Error(`${name} has no model`);
  const truth = measure(leftOut);
  const outcome = answerOf(fit, { users: truth.users }, findings);
  return {
    seen: seen.map(measure),
    truth,
    predicted: { responseTime: outcome.responseTime ?? Infinity, throughput: outcome.throughput },
    interval: outcome.intervals.responseTime,
    confidence: outcome.saturation.confidence,
  };
}

/** Every heavier load from each single load, and from the two and the three lightest. */
export function allTrials(system: RecordedSystem, options?: HistoryOptions): Trial[] {
  const loads = [...system.recordings.keys()];
  return [[0], [1], [2], [0, 1], [0, 1, 2]].flatMap((from) =>
    loads.filter((target) => target > Math.max(...from)).map((target) => tryLoad(system, from, target, options)),
  );
}

export function errorOf(
  { predicted, truth }: Pick<Trial, 'predicted' | 'truth'>,
  figure: keyof Projection = 'responseTime',
): number {
  return predicted[figure] / truth[figure] - 1;
}

export function covers(interval: Interval | null, truth: number): boolean {
  return interval !== null && interval[0] <= truth && truth <= (interval[1] ?? Infinity);
}
