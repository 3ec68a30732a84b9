/**
 * Response and throughput as they were measured at each load, with no model: what a ramped load test shows. It goes by
 * the load offered, since past a collapse the load served falls back among the light ones.
 */
import { extentOf, type LoadEstimate } from '@kneepoint/estimation';
import { measureOf } from '@kneepoint/prediction';
import { BEYOND_CHANCE, COLLAPSE, FEWEST_INTERACTIONS, LEVELLED_OFF, MEASURED_CURVE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { WindowSummary } from '@kneepoint/windows';
import type { Measure } from '@kneepoint/wording';

/** The sums of the windows at about one load. It is plain data. */
export interface LoadStep {
  measure: Measure;
  rung: number;
  seconds: number;
  /** The offered load times the seconds. */
  loadSeconds: number;
  successes: number;
  failures: number;
  /** The successes' response times, summed. */
  waiting: number;
  lastSeen: number;
}

export interface MeasuredPoint {
  /** Users, or requests offered a second. */
  load: number;
  responseTime: number;
  /** Both are of successes. */
  throughput: number;
  interactions: number;
}

export interface Measured {
  measure: Measure;
  points: MeasuredPoint[];
  /** Where throughput stops following the load. Null if it never did. */
  knee: number | null;
  /** Where throughput was highest, if it fell beyond. */
  peak: MeasuredPoint | null;
}

/** Requests begun a second, which is more than were completed while a backlog builds. */
export function offeredRate(window: WindowSummary): number {
  const { firstRequests, thinks, responses } = window;
  const { isCounted, duration, interactions } = extentOf(window);
  if (isCounted) return interactions / duration;
  const begun = firstRequests + thinks.count;
  // Without events, nothing is known of what began.
  return (begun > 0 || responses.mean > 0 ? begun : responses.count) / duration;
}

/** Nothing for a sliver of a window, or for one that only works off an earlier backlog. */
export function stepOf(window: WindowSummary, load: LoadEstimate): LoadStep | undefined {
  const { start, end } = window;
  const { isCounted, duration, interactions, failures, responseTime } = extentOf(window);
  const measure = measureOf(load);
  const offered = offeredRate(window);
  const level = load.users ?? offered;
  const drained = interactions - offered * duration;
  const isDraining = measure === 'arrivalRate' && drained > BEYOND_CHANCE.once * Math.sqrt(interactions);
  const isSample = !isCounted && Boolean(window.detail?.sampled.count);
  if (!(level > 0) || duration < (end - start) / 2 || isDraining || isSample) return undefined;
  const successes = interactions - failures;
  return {
    measure,
    rung: Math.round(Math.log(level) / Math.log(MEASURED_CURVE.step)),
    seconds: duration,
    loadSeconds: level * duration,
    successes,
    failures,
    waiting: successes * (responseTime ?? 0),
    lastSeen: end,
  };
}

/** In order of load. Steps in another measure cannot be set beside the new one, and go. */
export function addStep(steps: readonly LoadStep[], step: LoadStep | undefined): LoadStep[] {
  if (!step) return [...steps];
  const alike = steps.filter(({ measure }) => measure === step.measure);
  const same = alike.find(({ rung }) => rung === step.rung);
  const merged = same && {
    ...step,
    seconds: same.seconds + step.seconds,
    loadSeconds: same.loadSeconds + step.loadSeconds,
    successes: same.successes + step.successes,
    failures: same.failures + step.failures,
    waiting: same.waiting + step.waiting,
  };
  return [...alike.filter((each) => each !== same), merged ?? step].sort((left, right) => left.rung - right.rung);
}

export function pointOf({ seconds, loadSeconds, successes, waiting }: LoadStep): MeasuredPoint {
  return {
    load: loadSeconds / seconds,
    responseTime: waiting / successes,
    throughput: successes / seconds,
    interactions: successes,
  };
}

/** The step with the most throughput that chance cannot explain. */
export function bestOf(steps: readonly LoadStep[]): LoadStep | undefined {
  let best: LoadStep | undefined;
  for (const step of steps) {
    if (step.successes < FEWEST_INTERACTIONS.toModel) continue;
    if (!best || surelyServed(step) > surelyServed(best)) best = step;
  }
  return best;
}

/** A second. Of many steps, the busiest is partly the luckiest. */
export function surelyServed({ successes, seconds }: LoadStep): number {
  return Math.max(0, successes - BEYOND_CHANCE.once * Math.sqrt(successes)) / seconds;
}

/** Whether a step served far less than the best, and either slowly or with failures in place of successes. */
export function fallsShortOf(best: LoadStep, step: LoadStep): boolean {
  const peak = pointOf(best);
  const point = pointOf(step);
  const noise = Math.sqrt(peak.throughput / best.seconds + peak.throughput / step.seconds);
  const shortfall = peak.throughput - point.throughput;
  const isFewer =
    point.throughput < COLLAPSE.throughput * peak.throughput && shortfall > BEYOND_CHANCE.toModelApart * noise;
  const isSlow = step.successes === 0 || point.responseTime >= COLLAPSE.response * peak.responseTime;
  const isFailing = step.failures / step.seconds - best.failures / best.seconds > shortfall / 2;
  return isFewer && (isSlow || isFailing);
}

/** The lightest step beyond the best at which throughput had fallen. */
export function fallBeyond(best: LoadStep, steps: readonly LoadStep[]): LoadStep | undefined {
  const heavierThan = COLLAPSE.load * pointOf(best).load;
  return steps.find((step) => pointOf(step).load >= heavierThan && fallsShortOf(best, step));
}

/** Null unless the load at least doubled, over several steps. */
export function measuredCurveOf(steps: readonly LoadStep[]): Measured | null {
  const solid = steps.filter(({ successes }) => successes >= FEWEST_INTERACTIONS.toModel);
  const points = solid.map(pointOf);
  const first = points[0];
  const last = points.at(-1);
  const best = bestOf(solid);
  if (!first || !last || !best || points.length < MEASURED_CURVE.fewestPoints || last.load < 2 * first.load)
    return null;
  const { measure } = best;
  const peak = fallBeyond(best, steps) ? pointOf(best) : null;
  const knee = measure === 'users' ? closedKnee(solid, last) : openKnee(solid);
  return { measure, points, knee: peak ? Math.min(peak.load, knee ?? Infinity) : knee, peak };
}

/** Where the light-load line meets the highest throughput. */
function closedKnee(steps: readonly LoadStep[], heaviest: MeasuredPoint): number | null {
  const points = steps.map(pointOf);
  const thinking =
    sum(steps, ({ loadSeconds, waiting }) => loadSeconds - waiting) / sum(steps, ({ successes }) => successes);
  const unloadedCycle = Math.max(0, thinking) + Math.min(...points.map(({ responseTime }) => responseTime));
  const knee = unloadedCycle * Math.max(...points.map(({ throughput }) => throughput));
  return knee < LEVELLED_OFF * heaviest.load ? knee : null;
}

/** The highest throughput, if some heavier load was offered and not kept up with. */
function openKnee(steps: readonly LoadStep[]): number | null {
  const highest = Math.max(...steps.map((step) => pointOf(step).throughput));
  const isLeftBehind = ({ loadSeconds: offered, successes, failures, seconds }: LoadStep): boolean => {
    const backlog = offered - successes - failures;
    return offered / seconds > highest && backlog > BEYOND_CHANCE.toModelApart * Math.sqrt(offered);
  };
  return steps.some(isLeftBehind) ? highest : null;
}
