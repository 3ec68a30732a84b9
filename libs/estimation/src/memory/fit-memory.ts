/** Chooses Chen's model of swapping or Brandwajn's of paging from a drum's activity, and fits it. */
import { TERMINAL, type Model, type Station, type StationKind } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import type { Breakdown, WindowSummary } from '@kneepoint/windows';
import { NINETY_PERCENT } from '../arithmetic';
import type { FittedMemory } from '../fit';

/** Chen's jobs are swapped in at most once, and at most once more on the way. */
const MOST_SWAPS = 2;

/** Brandwajn's exponent, held loosely until the trace shows several levels of multiprogramming. */
const PRIOR_EXPONENT = { mean: 1.5, precision: 4 };

/** Jobs that merely wait longer for the CPU make the faults of a CPU second seem to rise by less than this. */
const PLAIN_EXPONENT = 0.3;

/** In any one unit. */
export interface MemoryOptions {
  memory?: number | undefined;
  jobSize?: number | undefined;
}

export function ofKind({ stations }: Model, kind: StationKind): Station[] {
  return stations.filter((station) => station.kind === kind);
}

export function visitsTo(model: Model, kind: StationKind): number {
  return sum(ofKind(model, kind), ({ visits = 0 }) => visits);
}

export function demandOn(model: Model, kind: StationKind): number {
  return sum(ofKind(model, kind), ({ visits = 0, serviceTime = 0 }) => visits * serviceTime);
}

/** Or the reason that there is nothing to fit. */
export function fitMemory(
  model: Model,
  window: WindowSummary,
  { memory: size, jobSize }: MemoryOptions,
): FittedMemory | string | undefined {
  if (size === undefined) return undefined;
  if (ofKind(model, 'drum').length === 0) return 'nothing was paged or swapped (no events of kind drum)';
  if (ofKind(model, 'cpu').length === 0) return 'there is no station of kind cpu';
  if (model.users === undefined || !model.thinkTime) return 'that needs one class of users who think';

  const swaps = visitsTo(model, 'drum');
  if (jobSize !== undefined) {
    return jobSize > size
      ? '--job-size is larger than --memory'
      : { type: 'swapping', size, jobSize, jobSizeRange: [jobSize, jobSize] };
  }
  const lifetime = fitLifetime(window.detail?.paging ?? [], size);
  if (isPaging(model, window, lifetime)) {
    if (!lifetime) return 'the summary is too old to say how faults follow the number of jobs';
    return { type: 'paging', size, ...lifetime, computeTime: demandOn(model, 'cpu') };
  }

  // Chen's equations 8 and 10, solved for the jobs that fit in memory.
  const [users, thinking] = [model.users, window.thinkingTime / window.duration];
  const sizeWith = (perInteraction: number): number => {
    const shutOut =
      perInteraction <= 1 ? perInteraction * thinking : thinking / Math.max(1e-9, MOST_SWAPS - perInteraction);
    return size / Math.max(1, Math.round(users - shutOut));
  };
  const error = NINETY_PERCENT * Math.sqrt(swaps / window.responses.count);
  return {
    type: 'swapping',
    size,
    jobSize: sizeWith(swaps),
    jobSizeRange: [sizeWith(swaps - error), sizeWith(swaps + error)],
  };
}

/** A swap comes as an interaction begins. A fault comes in the midst of it, and more often as memory gets crowded. */
function isPaging(model: Model, { transitions }: WindowSummary, fitted: Lifetime | undefined): boolean {
  if (visitsTo(model, 'drum') > MOST_SWAPS) return true;
  const arrivals = transitions.filter(([, to]) => ofKind(model, 'drum').some(({ name }) => name === to));
  const opening = sum(arrivals, ([from, , count]) => (from === TERMINAL ? count : -count));
  return opening < 0 && fitted !== undefined && fitted.lifetime.exponent - 3 * fitted.exponentError > PLAIN_EXPONENT;
}

type Lifetime = Pick<Extract<FittedMemory, { type: 'paging' }>, 'lifetime' | 'exponentError' | 'typicalShare'>;

/** With n jobs, faults come at a rate in proportion to n ** exponent for each second of CPU: a Poisson regression. */
function fitLifetime(rows: Breakdown['paging'], size: number): Lifetime | undefined {
  const faults = sum(rows, ([, , count]) => count);
  const exposure = (exponent: number, order = 0): number =>
    sum(rows, ([jobs, seconds]) => seconds * jobs ** exponent * Math.log(jobs) ** order);
  if (!(faults > 0 && exposure(0) > 0)) return undefined;
  const typical = sum(rows, ([jobs, , count]) => count * Math.log(jobs)) / faults;
  let [exponent, precision] = [PRIOR_EXPONENT.mean, PRIOR_EXPONENT.precision];
  for (let round = 0; round < 40; round++) {
    const mean = exposure(exponent, 1) / exposure(exponent);
    precision = PRIOR_EXPONENT.precision + faults * (exposure(exponent, 2) / exposure(exponent) - mean ** 2);
    const score = faults * (typical - mean) - PRIOR_EXPONENT.precision * (exponent - PRIOR_EXPONENT.mean);
    exponent = Math.max(0.1, Math.min(5, exponent + Math.max(-0.3, Math.min(0.3, score / precision))));
  }
  return {
    lifetime: { scale: exposure(exponent) / faults / size ** exponent, exponent },
    exponentError: 1 / Math.sqrt(precision),
    typicalShare: size / Math.exp(typical),
  };
}
