/**
 * Brandwajn's model of a paged, multiprogrammed system (1977). Jobs share memory equally, so each added job makes
 * all of them fault more, until the system thrashes. His decomposition replaces the CPU and paging device by the
 * two-server system for each number of jobs in it (equations 4 to 7).
 */
import type { SpecialModel } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
import { sum } from '../numerics/basics';
import { probabilitiesFromRatios } from '../numerics/wide-range';
import type { BaseSolution } from '../solution';
import { fullChainUtilization, type FileRates } from './paging-chain';
import { twoServerIdleOdds, type PagingRates } from './two-server';

const MOST_JOBS_IN_FULL_CHAIN = 100;
const MOST_JOBS_SEARCHED = 500;

const NOTABLE_LOSS = 0.01;

/** Odds closer than this differ only by rounding. */
const TIE = 1e-9;

export interface PagingSolution extends BaseSolution<'paging'> {
  jobs: number;
  /** Of the CPU: from the full chain if it was solved, otherwise from the decomposition. */
  utilization: number;
  /** Jobs completed a second, and each one's time in the system; null without `computeTime`. */
  throughput: number | null;
  responseTime: number | null;
  /** `error` is the decomposition over the full chain, less 1. */
  decomposition: { utilization: number; error: number | null };
  optimum: {
    /** The number of jobs with the highest utilisation. */
    jobs: number | null;
    utilization: number | null;
    /** The most jobs that keep within 1% of it. With ample memory the peak is a long plateau, and this is its edge. */
    thrashingJobs: number | null;
    /** The optimum for the CPU and paging device alone: by search, and by equation 20. */
    twoServerJobs: number | null;
    formulaJobs: number;
  };
  /** For each number of jobs up to the model's. */
  curve: { jobs: number; utilization: number; twoServerUtilization: number }[];
}

type Paging = SpecialModel<'paging'>;

export function solvePaging(model: Paging): PagingSolution {
  const { jobs, memory, lifetime, fileDisk, computeTime, multiprogramming = 'fixed' } = model;
  const findings: Finding[] = [];
  const file = fileDisk && { request: 1 / fileDisk.computeTime, service: 1 / fileDisk.serviceTime };
  const oddsUpTo = (most: number, oddsOf: (count: number) => number): number[] =>
    Array.from({ length: most }, (_, index) => oddsOf(index + 1));
  const twoServer = oddsUpTo(MOST_JOBS_SEARCHED, (count) => twoServerIdleOdds(ratesOf(model, count), count));
  const decomposed = !file
    ? twoServer
    : oddsUpTo(MOST_JOBS_SEARCHED, (count) => {
        const rates = ratesOf(model, count);
        const odds =
          multiprogramming === 'floating' ? twoServer : oddsUpTo(count, (active) => twoServerIdleOdds(rates, active));
        return decompose(odds.slice(0, count), file);
      });
  const approximate = utilizationAt(decomposed, jobs);

  const sharing = (active: number): PagingRates => ratesOf(model, multiprogramming === 'floating' ? active : jobs);
  const full = !file ? approximate : jobs <= MOST_JOBS_IN_FULL_CHAIN ? fullChainUtilization(jobs, sharing, file) : null;
  if (full === null) findings.push(finding('decomposition-unchecked', { jobs: MOST_JOBS_IN_FULL_CHAIN }));
  if (computeTime === undefined) findings.push(finding('no-compute-time', {}));

  const [peak, twoServerPeak] = [peakOf(decomposed), peakOf(twoServer)];
  const best = 1 / (1 + Math.min(...decomposed));
  const thrashingJobs = decomposed.findLastIndex((odds) => 1 / (1 + odds) >= (1 - NOTABLE_LOSS) * best) + 1;
  if (!peak || !twoServerPeak || thrashingJobs === MOST_JOBS_SEARCHED) {
    findings.push(finding('no-thrashing-peak', { jobs: MOST_JOBS_SEARCHED }));
  }

  const utilization = Math.min(1, full ?? approximate);
  const pagingTime = sum(ratesOf(model, 1).services, ({ chance, rate }) => chance / rate);
  return {
    type: 'paging',
    method: !file ? 'two-server' : full === null ? 'decomposition' : 'markov-chain',
    exact: full !== null,
    jobs,
    utilization,
    throughput: computeTime ? utilization / computeTime : null,
    responseTime: computeTime ? (jobs * computeTime) / utilization : null,
    decomposition: { utilization: approximate, error: full && approximate / full - 1 },
    optimum: {
      jobs: peak,
      utilization: peak && utilizationAt(decomposed, peak),
      thrashingJobs: thrashingJobs < MOST_JOBS_SEARCHED ? thrashingJobs : null,
      twoServerJobs: twoServerPeak,
      formulaJobs: (memory * (lifetime.scale / pagingTime) ** (1 / lifetime.exponent)) / Math.E,
    },
    curve: Array.from({ length: jobs }, (_, index) => ({
      jobs: index + 1,
      utilization: utilizationAt(decomposed, index + 1),
      twoServerUtilization: utilizationAt(twoServer, index + 1),
    })),
    ...reported(findings),
  };
}

/** From the two-server system's odds of an idle CPU with 1, 2, ... jobs, to the whole system's. */
function decompose(odds: number[], file: FileRates): number {
  const active = probabilitiesFromRatios(
    odds.length,
    (level) => (file.service / file.request) * (1 + odds[level - 1]!),
  );
  let [idle, busy] = [active[0]!, 0];
  odds.forEach((each, index) => {
    const working = active[index + 1]! / (1 + each);
    busy += working;
    idle += working * each;
  });
  return idle / busy;
}

function utilizationAt(odds: number[], jobs: number): number {
  return 1 / (1 + odds[jobs - 1]!);
}

/** The last number of jobs with the least idleness; null if the search ended there, or idleness is too small to rank. */
function peakOf(odds: number[]): number | null {
  const least = Math.min(...odds);
  const jobs = odds.findLastIndex((each) => each <= (1 + TIE) * least) + 1;
  return least > 1e-300 && jobs < odds.length ? jobs : null;
}

function ratesOf(model: Paging, sharing: number): PagingRates {
  const { memory, lifetime, pageTime, writeBackTime = 2 * pageTime, writeBackProbabilities = [0] } = model;
  const saving = writeBackProbabilities[sharing - 1] ?? writeBackProbabilities.at(-1)!;
  return {
    fault: 1 / (lifetime.scale * (memory / sharing) ** lifetime.exponent),
    services: [
      { chance: 1 - saving, rate: 1 / pageTime },
      { chance: saving, rate: 1 / writeBackTime },
    ],
  };
}
