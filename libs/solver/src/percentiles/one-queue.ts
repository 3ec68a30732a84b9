/**
 * The exact response time of one visit to m exponential servers, first come, first served.
 *
 * On a clock that ticks m times a mean service, a job that finds j others waits j - m + 1 ticks, if any, and then its
 * own service ends at each tick with chance 1/m. Ticks in a time t are Poisson, so the response exceeds t with the
 * chance that more ticks are needed than have come.
 */
import { bisect } from '../numerics/bisect';
import { probabilitiesFromRatios } from '../numerics/wide-range';
import { percentilesOf, type Percentiles } from '../solution';

/** `found[j]` is the chance that an arrival finds j jobs. */
export function closedQueuePercentiles(found: Float64Array, servers: number, serviceTime: number): Percentiles {
  const waits = new Float64Array(Math.max(1, found.length - servers + 1));
  found.forEach((chance, jobs) => (waits[Math.max(0, jobs - servers + 1)]! += chance));
  const stillWaiting = new Float64Array(waits.length);
  for (let ticks = waits.length - 2; ticks >= 0; ticks--)
    stillWaiting[ticks] = stillWaiting[ticks + 1]! + waits[ticks + 1]!;
  let inService = 0;
  const unfinished = waits.map(
    (chance, ticks) => stillWaiting[ticks]! + (inService = inService * (1 - 1 / servers) + chance),
  );
  const unfinishedAfter = (ticks: number): number =>
    unfinished[ticks] ?? inService * (1 - 1 / servers) ** (ticks - waits.length + 1);

  const survival = (time: number): number => {
    const mean = (time * servers) / serviceTime;
    const spread = 9 * Math.sqrt(mean) + 30;
    const first = Math.max(0, Math.floor(mean - spread));
    const poisson = probabilitiesFromRatios(Math.ceil(mean + spread) - first, (step) => mean / (first + step));
    return poisson.reduce((total, chance, step) => total + chance * unfinishedAfter(first + step), 0);
  };
  return fromSurvival(survival, serviceTime);
}

/** M/M/m (Kleinrock, Fig 4): with chance `waitProbability`, an exponential wait of mean `longWait`, then service. */
export function openQueuePercentiles(waitProbability: number, longWait: number, serviceTime: number): Percentiles {
  const [slower, faster] = [Math.max(longWait, serviceTime), Math.min(longWait, serviceTime)];
  const survival = (time: number): number => {
    // The usual form divides by the difference of the two rates, which may be nil.
    const gap = time / faster - time / slower;
    const both = Math.exp(-time / slower) * (1 + (time / slower) * (gap > 0 ? -Math.expm1(-gap) / gap : 1));
    return (1 - waitProbability) * Math.exp(-time / serviceTime) + waitProbability * both;
  };
  return fromSurvival(survival, serviceTime);
}

function fromSurvival(survival: (time: number) => number, start: number): Percentiles {
  let beyond = start;
  while (survival(beyond) > 0.005) beyond *= 2;
  return percentilesOf((share) => bisect(0, beyond, (time) => survival(time) > 1 - share, { width: 1e-13 }).high, true);
}
