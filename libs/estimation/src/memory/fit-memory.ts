/** Chooses Chen's model of swapping or Brandwajn's of paging from a drum's activity, and fits it. */
import { TERMINAL, type Model, type Station, type StationKind } from '@kneepoint/model';
import { BEYOND_CHANCE, LIFETIME_EXPONENT, MOST_SWAPS, NINETY_PERCENT, PLAIN_EXPONENT } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { Breakdown } from '@kneepoint/windows';
import type { MemoryObstacle } from '@kneepoint/wording';
import type { FittedMemory } from '../fit';
import type { RequestEvidence } from '../observation';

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

/** Neither, if no memory was given. */
export function fitMemory(
  model: Model,
  requests: RequestEvidence | undefined,
  { memory: size, jobSize }: MemoryOptions,
): { memory?: FittedMemory; obstacle?: MemoryObstacle } {
  if (size === undefined) return {};
  if (ofKind(model, 'drum').length === 0) return { obstacle: 'noDrum' };
  if (ofKind(model, 'cpu').length === 0) return { obstacle: 'noProcessor' };
  if (!requests || model.users === undefined || !model.thinkTime) return { obstacle: 'noThinkers' };
  if (jobSize !== undefined) {
    if (jobSize > size) return { obstacle: 'jobTooLarge' };
    return { memory: { type: 'swapping', size, jobSize, jobSizeRange: [jobSize, jobSize] } };
  }
  const lifetime = fitLifetime(requests.detail?.paging ?? [], size);
  if (!isPaging(model, requests, lifetime)) return { memory: fitSwapping(model, model.users, requests, size) };
  if (!lifetime) return { obstacle: 'oldSummary' };
  return { memory: { type: 'paging', size, ...lifetime, computeTime: demandOn(model, 'cpu') } };
}

/** Chen's equations 8 and 10, solved for the jobs that fit in memory. */
function fitSwapping(model: Model, users: number, requests: RequestEvidence, size: number): FittedMemory {
  const swaps = visitsTo(model, 'drum');
  const thinking = requests.thinkingTime / requests.duration;
  const sizeWith = (perInteraction: number): number => {
    const shutOut =
      perInteraction <= 1 ? perInteraction * thinking : thinking / Math.max(1e-9, MOST_SWAPS - perInteraction);
    return size / Math.max(1, Math.round(users - shutOut));
  };
  const error = NINETY_PERCENT * Math.sqrt(swaps / requests.responses.count);
  return {
    type: 'swapping',
    size,
    jobSize: sizeWith(swaps),
    jobSizeRange: [sizeWith(swaps - error), sizeWith(swaps + error)],
  };
}

/** A swap comes as an interaction begins. A fault comes in the midst of it, and more often as memory gets crowded. */
function isPaging(model: Model, { transitions }: RequestEvidence, fitted: Lifetime | undefined): boolean {
  if (visitsTo(model, 'drum') > MOST_SWAPS) return true;
  const arrivals = transitions.filter(([, to]) => ofKind(model, 'drum').some(({ name }) => name === to));
  const opening = sum(arrivals, ([from, , count]) => (from === TERMINAL ? count : -count));
  if (opening >= 0 || !fitted) return false;
  return fitted.lifetime.exponent - BEYOND_CHANCE.toModelApart * fitted.exponentError > PLAIN_EXPONENT;
}

type Lifetime = Pick<Extract<FittedMemory, { type: 'paging' }>, 'lifetime' | 'exponentError' | 'typicalShare'>;

/** With n jobs, faults come at a rate in proportion to n ** exponent for each second of CPU: a Poisson regression. */
function fitLifetime(rows: Breakdown['paging'], size: number): Lifetime | undefined {
  const faults = sum(rows, ([, , count]) => count);
  const exposure = (exponent: number, order = 0): number =>
    sum(rows, ([jobs, seconds]) => seconds * jobs ** exponent * Math.log(jobs) ** order);
  if (!(faults > 0 && exposure(0) > 0)) return undefined;
  const typical = sum(rows, ([jobs, , count]) => count * Math.log(jobs)) / faults;
  let exponent = LIFETIME_EXPONENT.mean;
  let precision = LIFETIME_EXPONENT.precision;
  for (let round = 0; round < 40; round++) {
    const mean = exposure(exponent, 1) / exposure(exponent);
    precision = LIFETIME_EXPONENT.precision + faults * (exposure(exponent, 2) / exposure(exponent) - mean ** 2);
    const score = faults * (typical - mean) - LIFETIME_EXPONENT.precision * (exponent - LIFETIME_EXPONENT.mean);
    exponent = Math.max(0.1, Math.min(5, exponent + Math.max(-0.3, Math.min(0.3, score / precision))));
  }
  return {
    lifetime: { scale: exposure(exponent) / faults / size ** exponent, exponent },
    exponentError: 1 / Math.sqrt(precision),
    typicalShare: size / Math.exp(typical),
  };
}
