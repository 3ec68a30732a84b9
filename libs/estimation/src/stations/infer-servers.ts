/**
 * The servers of a station known only by whole stays. With c of them, completions come at a rate in proportion to
 * min(n, c), so the likeliest c is where the rate stops growing with the queue.
 */
import { sum } from '@kneepoint/solver';
import { variance, type StationSummary } from '@kneepoint/windows';
import type { ServerCount } from './count-servers';
import { busyTimeWith, variabilityOf } from './service';

/** Log-likelihoods within this of the best are not told apart: roughly a 95% interval. */
const LIKELIHOOD_MARGIN = 2;

const LONE_STAYS_TO_TRUST = 30;
const STEADY_VARIABILITY = 0.6;

/** A station whose rate kept step with its queue for this many jobs, and was never seen to stop, is a delay. */
const SERVERS_OF_A_DELAY = 3;

/** One server may speed up under a queue, by these logarithms; each has a cost in log-likelihood. */
const SPEED_UPS = [
  { gain: 0.25, cost: 0.25 },
  { gain: 0.5, cost: 1 },
  { gain: 0.75, cost: 2.25 },
];

export function inferServers(station: StationSummary): ServerCount {
  const { byQueueLength, loneStays, stays } = station;
  const completions = sum(byQueueLength, ([, , count]) => count);
  if (completions === 0) return { servers: 1, basis: 'atLeast', range: [1, 'infinite'] };
  const likelihoodOf = (rateAt: (jobs: number) => number): number =>
    sum(byQueueLength, ([jobs, , count]) => count * Math.log(rateAt(jobs))) -
    completions * Math.log(sum(byQueueLength, ([jobs, seconds]) => seconds * rateAt(jobs)));

  // Steady service completes faster when the queue is long, because the jobs in service are then further along, and
  // so passes for one more server. But a service lasts as long, on average, as the stays that never waited.
  const isTrusted = loneStays.count >= LONE_STAYS_TO_TRUST;
  const slack = isTrusted
    ? 0.02 * loneStays.mean + 3 * Math.sqrt((variance(loneStays) ?? 0) / loneStays.count)
    : Infinity;
  const excessWith = (servers: number): number => busyTimeWith(station, servers) / stays.count - loneStays.mean;

  const alone = Math.max(
    likelihoodOf(() => 1),
    ...SPEED_UPS.map(({ gain, cost }) => likelihoodOf((jobs) => Math.exp(-gain / Math.sqrt(jobs))) - cost),
  );
  const candidates = [
    { servers: 1, likelihood: alone },
    ...byQueueLength
      .filter(([servers]) => servers > 1 && excessWith(servers) <= slack)
      .map(([servers]) => ({ servers, likelihood: likelihoodOf((jobs) => Math.min(jobs, servers)) })),
  ];
  const best = Math.max(...candidates.map(({ likelihood }) => likelihood));
  const plausible = candidates.filter(({ likelihood }) => likelihood >= best - LIKELIHOOD_MARGIN);
  const [likeliest, most] = [plausible[0]?.servers ?? 1, plausible.at(-1)?.servers ?? 1];
  const isSteady = isTrusted && (variabilityOf(loneStays) ?? 1) < STEADY_VARIABILITY;
  const fewest = isSteady && likeliest > 1 && excessWith(likeliest - 1) >= -slack ? likeliest - 1 : likeliest;

  if (most < (byQueueLength.at(-1)?.[0] ?? 1)) return { servers: fewest, basis: 'inferred', range: [fewest, most] };
  return {
    servers: likeliest < SERVERS_OF_A_DELAY ? fewest : 'infinite',
    basis: 'atLeast',
    range: [fewest, 'infinite'],
  };
}
