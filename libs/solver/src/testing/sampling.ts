import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

/** For the small simulations of models that are not networks. */
export function sampler(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  return { uniform, exponential: (mean) => -mean * Math.log1p(-uniform()) };
}
