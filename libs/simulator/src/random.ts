import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

export interface Random {
  exponential(mean: number): number;
  /** Picks by weight; the weights must sum to 1. */
  choose<Choice>(choices: Weighted<Choice>): Choice | undefined;
}

export type Weighted<Choice> = readonly (readonly [choice: Choice, weight: number])[];

export function seededRandom(seed: number): Random {
  // The Mersenne Twister scrambles its seed, so neighbouring seeds give unrelated runs from the first draw.
  const generator = mersenne(seed);
  return {
    exponential: (mean) => -mean * Math.log1p(-uniformFloat64(generator)),
    choose(choices) {
      let remaining = uniformFloat64(generator);
      for (const [choice, weight] of choices) if ((remaining -= weight) < 0) return choice;
      return choices.at(-1)?.[0];
    },
  };
}
