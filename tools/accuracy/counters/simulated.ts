/** Capacity from counters alone, on seeded systems whose true capacity is known. */
import { plan } from '@kneepoint/planning';
import { sum } from '@kneepoint/solver';
import { Fleet, fitSystem } from '@kneepoint/tracking';
import type { WindowSummary } from '@kneepoint/windows';
import { chances, countedWindows, type Moment } from './made-up';

const SECONDS = 2 * 3600;
const WINDOW = 600;

/** `swinging` loads move between a trough and a peak, as over a day. `steady` ones cannot show their background. */
export type Family = 'swinging' | 'steady';

export interface Score {
  withinATenth: number;
  tooHigh: number;
  covered: number;
  /** The median interval's top over its bottom. */
  width: number;
}

/**
 * 1 to 64 cores, 10% to 50% busy. Up to 40% of the lightest busy time is background, and a chore
 * doubles that in one minute of twenty. Up to a tenth of the scrapes are lost.
 */
function systemOf(seed: number, family: Family): { windows: WindowSummary[]; capacity: number } {
  const { uniform } = chances(seed);
  const cores = Math.round(2 ** uniform(0, 6));
  const trough = uniform(0.1, 0.25);
  const peak = family === 'swinging' ? uniform(1.5 * trough, 0.5) : undefined;
  const level = uniform(0.1, 0.5);
  const background = uniform(0, 0.4) * (peak === undefined ? level : trough) * cores;
  const phase = uniform(0, 2 * Math.PI);
  const weights = Array.from({ length: Math.ceil(uniform(0, 5)) }, () => uniform(0.1, 1));
  const classes = weights.map((weight, index) => ({
    name: `route ${index}`,
    share: weight / sum(weights, Number),
    cost: 0.002 * 25 ** uniform(),
  }));
  const cost = sum(classes, (each) => each.share * each.cost);
  const chores = Array.from({ length: SECONDS / 60 }, () => uniform() < 0.05);

  const at = (time: number): Moment => {
    const swing = (1 + Math.sin(phase + (2 * Math.PI * time) / SECONDS)) / 2;
    const utilization = peak === undefined ? level : trough + (peak - trough) * swing;
    const rate = (utilization * cores - background) / cost;
    return {
      cores,
      background: chores[Math.floor(time / 60)] ? 2 * background : background,
      classes: classes.map((each) => ({ ...each, rate: each.share * rate })),
    };
  };
  const options = { seconds: SECONDS, window: WINDOW, seed, variability: uniform(0.2, 4), faults: uniform(0.01, 0.1) };
  return { windows: countedWindows(at, options), capacity: (cores - 1.05 * background) / cost };
}

export function scoreCounters(family: Family, count: number, firstSeed = 1): Score {
  const trials = Array.from({ length: count }, (_, index) => {
    const { windows, capacity } = systemOf(firstSeed + index, family);
    const fleet = new Fleet();
    for (const window of windows) fleet.add(window);
    const system = fitSystem([...fleet.states().values()]);
    const answer = system.fit && plan({ ...system, fit: system.fit });
    const [low = NaN, high = null] = answer?.intervals.saturationThroughput ?? [];
    return {
      error: (answer?.saturation.throughput ?? NaN) / capacity - 1,
      isCovered: low <= capacity && capacity <= (high ?? Infinity),
      width: (high ?? Infinity) / low,
    };
  });
  const shareOf = (isSo: (trial: (typeof trials)[number]) => boolean): number => trials.filter(isSo).length / count;
  const widths = trials.map(({ width }) => width).sort((left, right) => left - right);
  return {
    withinATenth: shareOf(({ error }) => Math.abs(error) <= 0.1),
    tooHigh: shareOf(({ error }) => error > 0.1),
    covered: shareOf(({ isCovered }) => isCovered),
    width: widths[Math.floor(count / 2)] ?? NaN,
  };
}
