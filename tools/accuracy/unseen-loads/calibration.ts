/** Sets the intervals' allowance on some real systems, and scores it on one that was left out. */
import type { Allowance } from '@kneepoint/estimation';
import { sum } from '@kneepoint/solver';
import { allTrials, covers, type Trial } from './left-out';
import type { RecordedSystem } from './recordings';

const LEVELS = [0.03, 0.05, 0.07];
const SLOPES = [0, 0.1, 0.2, 0.3, 0.4];
const NOMINAL = 0.9;

export interface Score {
  trials: number;
  held: number;
  /** The logarithms of each interval's top over its bottom, summed. */
  width: number;
}

interface Candidate {
  allowance: Allowance;
  /** In the order of the systems. */
  scores: Score[];
}

export interface Calibration {
  /** What all the systems together give. */
  allowance: Allowance;
  leftOut: { name: string; allowance: Allowance; score: Score }[];
}

export function scoreOf(trials: readonly Trial[]): Score {
  return {
    trials: trials.length,
    held: trials.filter(({ interval, truth }) => covers(interval, truth.responseTime)).length,
    width: sum(trials, ({ interval }) => Math.log((interval?.[1] ?? Infinity) / (interval?.[0] ?? 1))),
  };
}

export function totalOf(scores: readonly Score[]): Score {
  return {
    trials: sum(scores, ({ trials }) => trials),
    held: sum(scores, ({ held }) => held),
    width: sum(scores, ({ width }) => width),
  };
}

export function calibrate(systems: readonly RecordedSystem[]): Calibration {
  const candidates = LEVELS.flatMap((level) => SLOPES.map((slope) => ({ level, slope }))).map((allowance) => ({
    allowance,
    scores: systems.map((system) => scoreOf(allTrials(system, { allowance }))),
  }));
  return {
    allowance: choose(candidates, () => true).allowance,
    leftOut: systems.map(({ name }, left) => {
      const { allowance, scores } = choose(candidates, (index) => index !== left);
      return { name, allowance, score: totalOf(scores.slice(left, left + 1)) };
    }),
  };
}

/** The narrowest that holds as often as it claims to; failing that, the one that comes nearest. */
function choose(candidates: readonly Candidate[], isSeen: (system: number) => boolean): Candidate {
  const judged = candidates.map((candidate) => {
    const { trials, held, width } = totalOf(candidate.scores.filter((_, index) => isSeen(index)));
    return { candidate, shortfall: Math.max(0, NOMINAL - held / trials), width };
  });
  return judged.reduce((best, each) => ((each.shortfall - best.shortfall || each.width - best.width) < 0 ? each : best))
    .candidate;
}
