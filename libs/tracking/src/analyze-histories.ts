import { analysisOf, examineWindow, responseError, type Examination, type WindowAnalysis } from '@kneepoint/analysis';
import {
  estimateLoad,
  learnStations,
  levelOf,
  type Allowance,
  type DemandMethod,
  type Fit,
  type LoadEstimate,
  type MemoryOptions,
  type StationTraits,
} from '@kneepoint/estimation';
import { boundedSaturation } from '@kneepoint/prediction';
import { NOTABLE_MISFIT } from '@kneepoint/priors';
import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import { finding, topicOf, undermines, type Finding } from '@kneepoint/wording';
import { changeIn, type WindowHistory } from './history';
import { isSolidAt, observationAt, observePool, pooled, type Pool, type PooledLoad } from './pools';
import { witnessedOverall } from './service-record';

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

export interface HistoryOptions extends MemoryOptions {
  method?: DemandMethod | undefined;
  allowance?: Allowance | undefined;
  /** Where they have just been learnt from these same histories. */
  traits?: StationTraits[] | undefined;
  percentiles?: boolean | undefined;
}

/** The fit and its findings, with what they were made from. */
export interface Judgement extends Pick<SystemAnalysis, 'fit' | 'traits' | 'findings'> {
  overall: Examination;
  /** Where the fit was put to the test, and the same for the latest load. */
  judged: Examination;
  current(): Examination;
}

/** Each history is of one trace. Their order matters only to `current`. */
export function analyzeHistories(histories: readonly WindowHistory[], options: HistoryOptions = {}): SystemAnalysis {
  const judgement = judgeHistories(histories, options);
  const { fit, traits, findings } = judgement;
  const overall = analysisOf(judgement.overall);
  const current = judgement.current();
  const loads = histories
    .flatMap((history) => history.loads)
    .map((load) => ({ ...estimateLoad(observationAt(load)), summary: pooled(load.pool) }))
    .sort((left, right) => (levelOf(left) ?? 0) - (levelOf(right) ?? 0));
  return {
    fit,
    overall,
    current: current === judgement.overall ? overall : analysisOf(current),
    loads,
    traits,
    fitError: responseError(judgement.judged.result),
    findings,
  };
}

export function judgeHistories(histories: readonly WindowHistory[], options: HistoryOptions): Judgement {
  const loads = histories.flatMap((history) => history.loads);
  const traits = options.traits ?? learnStations(loads.map(observationAt), options.method);
  const witnessed = witnessedOverall(histories.flatMap(({ record }) => record ?? []));
  const { allowance, percentiles, memory, jobSize } = options;
  const examine = (pools: readonly Pool[]): Examination => {
    const [only] = pools.length === 1 ? pools : [];
    const settings = {
      allowance,
      percentiles,
      memory,
      jobSize,
      traits,
      witnessed,
      observation: only && observePool(only),
    };
    return examineWindow(pools.map(pooled).reduce(mergeSummaries), settings);
  };
  const overall = examine(histories.map(({ recent }) => recent));
  const { fit } = overall.modelled ?? {};

  // A model of several loads' mean fits none of them, so its fit is judged at the heaviest.
  const solid = loads.filter(isSolidAt);
  const heaviest = solid.length > 1 ? heaviestOf(solid) : undefined;
  const judged = heaviest && fit ? examine([heaviest.pool]) : overall;
  const latest = heaviest && solid.at(-1);
  const isJudgedLatest = !latest || (latest === heaviest && judged !== overall);

  const { observed, predicted } = judged.result;
  const misfit = (observed.responseTime ?? NaN) / (predicted.responseTime ?? NaN);
  const changes = histories.flatMap((history) => changeIn(history) ?? []);
  const findings = [
    ...overall.result.findings.filter((each) => !isJudgement(each)),
    ...judged.result.findings.filter(isJudgement),
    ...changes.map((change) => finding('system-changed', change)),
  ];
  const hasNoLimit =
    overall.modelled && boundedSaturation(overall.modelled.fit, overall.modelled.outcome).throughput === null;
  // How near an undermined limit could be is seen where the model was judged.
  const bounds = fit?.bounds && {
    ...fit.bounds,
    nearest:
      hasNoLimit || findings.some(bringsLimitNearer)
        ? (judged.modelled?.fit.bounds?.nearest ?? fit.bounds.nearest)
        : undefined,
  };
  const isMisfit = Math.abs(Math.log(misfit)) > NOTABLE_MISFIT && misfit > 0;
  return {
    fit: fit ? Object.assign({}, fit, { misfit: isMisfit ? misfit : undefined, bounds }) : null,
    traits,
    findings,
    overall,
    judged,
    current: () => (isJudgedLatest ? judged : examine([latest.pool])),
  };
}

/** The latest, of any that are as heavy. */
function heaviestOf(loads: readonly PooledLoad[]): PooledLoad | undefined {
  const levels = loads.map((load) => levelOf(estimateLoad(observationAt(load))) ?? 0);
  return loads[levels.lastIndexOf(Math.max(...levels))];
}

/** Failures at any load must be told, not only those at the heaviest. */
function isJudgement(found: Finding): boolean {
  return ['fit', 'load'].includes(topicOf(found)) && found.code !== 'failed-requests';
}

function bringsLimitNearer(found: Finding): boolean {
  return undermines(found) || found.code === 'may-share-host';
}
