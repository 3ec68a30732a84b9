import { analyzeWindow, responseError, type WindowAnalysis } from '@kneepoint/analysis';
import {
  estimateLoad,
  extentOf,
  learnStations,
  levelOf,
  missesUsers,
  observe,
  type DemandMethod,
  type Fit,
  type LoadEstimate,
  type MemoryOptions,
  type StationTraits,
} from '@kneepoint/estimation';
import { FEWEST_INTERACTIONS, NOTABLE_MISFIT } from '@kneepoint/priors';
import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import { finding, topicOf, type Finding } from '@kneepoint/wording';
import { changeIn, pooled, type WindowHistory } from './history';

/** The best model that one or more traces of a system allow. */
export interface SystemAnalysis {
  /** Null if there can be none; the findings say why. */
  fit: Fit | null;
  /** The recent windows of every trace as one; and those at the latest load, which are the same if it never changed. */
  overall: WindowAnalysis;
  current: WindowAnalysis;
  /** From the lightest. */
  loads: (LoadEstimate & { summary: WindowSummary })[];
  traits: StationTraits[];
  /** The predicted response over the observed, less 1, at the heaviest load. */
  fitError: number | null;
  findings: Finding[];
}

/** Each history is of one trace. Their order matters only to `current`. */
export function analyzeHistories(
  histories: readonly WindowHistory[],
  options: MemoryOptions & { method?: DemandMethod | undefined } = {},
): SystemAnalysis {
  const summaries = histories.flatMap(({ loads }) => loads.map(({ pool }) => pooled(pool)));
  const settings = { ...options, traits: learnStations(summaries.map(observe), options.method) };
  const overall = analyzeWindow(histories.map(({ recent }) => pooled(recent)).reduce(mergeSummaries), settings);
  const loads = summaries
    .map((summary) => ({ ...estimateLoad(observe(summary)), summary }))
    .sort((left, right) => (levelOf(left) ?? 0) - (levelOf(right) ?? 0));

  // A model of several loads' mean fits none of them, so its fit is judged at the heaviest.
  const isSolid = (summary: WindowSummary): boolean =>
    extentOf(summary).interactions >= FEWEST_INTERACTIONS.toJudgeFit && !missesUsers(summary);
  const solid = loads.filter(({ summary }) => isSolid(summary));
  const heaviest = solid.length > 1 ? solid.at(-1) : undefined;
  const judged = heaviest && overall.fit ? analyzeWindow(heaviest.summary, settings) : overall;
  const latest = heaviest && summaries.findLast(isSolid);
  const isJudgedLatest = !latest || (latest === heaviest.summary && judged !== overall);
  const current = isJudgedLatest ? judged : analyzeWindow(latest, settings);
  const { observed, predicted } = judged.result;
  const misfit = (observed.responseTime ?? NaN) / (predicted.responseTime ?? NaN);
  const isJudgement = (each: Finding): boolean => ['fit', 'load'].includes(topicOf(each));
  const changes = histories.flatMap((history) => changeIn(history) ?? []);
  return {
    fit: overall.fit && {
      ...overall.fit,
      misfit: Math.abs(Math.log(misfit)) > NOTABLE_MISFIT && misfit > 0 ? misfit : undefined,
    },
    overall,
    current,
    loads,
    traits: settings.traits,
    fitError: responseError(judged.result),
    findings: [
      ...overall.result.findings.filter((each) => !isJudgement(each)),
      ...judged.result.findings.filter(isJudgement),
      ...changes.map((change) => finding('system-changed', change)),
    ],
  };
}
