/** Finds the time in which requests waited and few were served, by setting each pace beside the usual one. */
import { ratio } from '@kneepoint/estimation';
import { BEYOND_CHANCE, FEWEST_INTERACTIONS, STALL } from '@kneepoint/priors';
import { SLICE_SECONDS, paceOfGrade, type Paces } from '@kneepoint/windows';
import type { Measure } from '@kneepoint/wording';

/** Rows of [grade of pace, seconds, completions, seconds of waiting, the load times the seconds]. */
export type LoadedPaces = [number, number, number, number, number][];

export interface Stall {
  seconds: number;
  totalSeconds: number;
  /** Of all the time, stalled or not. */
  meanResponse: number | null;
  /** The mean while it was stalled. */
  load: number;
}

interface Sums {
  seconds: number;
  completions: number;
  waiting: number;
  loadSeconds: number;
}

export function atLoad(paces: Paces | undefined, load: number): LoadedPaces {
  return (paces ?? []).map(([grade, seconds, completions, waiting]) => [
    grade,
    seconds,
    completions,
    waiting,
    load * seconds,
  ]);
}

/** `usual` shows how the system serves most requests, and must take in `paces`. */
export function findStall(paces: LoadedPaces, usual: LoadedPaces, measure: Measure): Stall | undefined {
  const slowFrom = STALL.slowdown * paceAt(usual, 0.5);
  const slow = paces.filter(([grade]) => paceOfGrade(grade) >= slowFrom);
  if (slow.length === 0) return undefined;
  const healthy = sumsOf(usual.filter(([grade]) => paceOfGrade(grade) < slowFrom));
  if (healthy.completions < FEWEST_INTERACTIONS.toModel) return undefined;

  // In an open load, a few long-running requests on a quiet night would otherwise pass for a stall.
  const usuallyWaiting = measure === 'users' ? 0 : healthy.waiting / healthy.seconds;
  const fewestWaiting = STALL.waiting * Math.max(1, usuallyWaiting);
  const usualRate = healthy.completions / healthy.seconds;
  const stalled = sumsOf(
    slow.filter(
      ([, seconds, completions, waiting]) =>
        completions <= STALL.throughput * usualRate * seconds && waiting >= fewestWaiting * seconds,
    ),
  );
  if (stalled.seconds < SLICE_SECONDS / 2 || !isBeyondChance(stalled, usualRate, healthy.seconds)) return undefined;
  const all = sumsOf(paces);
  return {
    seconds: stalled.seconds,
    totalSeconds: all.seconds,
    meanResponse: ratio(all.waiting, all.completions),
    load: stalled.loadSeconds / stalled.seconds,
  };
}

/** Where a slice usually holds only a few completions, some hold none by chance. */
function isBeyondChance(stalled: Sums, usualRate: number, healthySeconds: number): boolean {
  const usual = usualRate * SLICE_SECONDS;
  const served = (stalled.completions * SLICE_SECONDS) / stalled.seconds;
  // Chernoff's bound on the chance that a Poisson count is this low.
  const chance = Math.exp(served - usual) * (served > 0 ? (usual / served) ** served : 1);
  const expected = (chance * healthySeconds) / SLICE_SECONDS;
  return expected < STALL.byChance || stalled.seconds / SLICE_SECONDS > BEYOND_CHANCE.once * (expected + 1);
}

/** The pace at which the quickest `share` of requests had been served. By requests, a stall cannot become the usual. */
export function paceAt(paces: LoadedPaces, share: number): number {
  let remaining = share * sumsOf(paces).completions;
  for (const [grade, , completions] of paces) {
    remaining -= completions;
    if (remaining <= 0) return paceOfGrade(grade);
  }
  return Infinity;
}

function sumsOf(paces: LoadedPaces): Sums {
  const sums = { seconds: 0, completions: 0, waiting: 0, loadSeconds: 0 };
  for (const [, seconds, completions, waiting, loadSeconds] of paces) {
    sums.seconds += seconds;
    sums.completions += completions;
    sums.waiting += waiting;
    sums.loadSeconds += loadSeconds;
  }
  return sums;
}
