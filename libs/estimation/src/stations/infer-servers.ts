/**
 * The servers of a station known only by whole stays. With c of them, completions come at a rate in proportion to
 * min(n, c), so the likeliest c is where the rate stops growing with the queue.
 */
import {
  BEYOND_CHANCE,
  CEILING,
  FEWEST_STAYS,
  LIKELIHOOD_MARGIN,
  LONE_STAY_SLACK,
  SERVERS_OF_A_DELAY,
  SPEED_UPS,
  STEADY_VARIABILITY,
} from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { variance, type StationSummary } from '@kneepoint/windows';
import { atLeast, type ServerCount } from './server-count';
import { busyTimeWith, mostPresent, variabilityOf } from './stays';

export function inferServers(station: StationSummary): ServerCount {
  const { byQueueLength, loneStays, stays } = station;
  const completions = sum(byQueueLength, ([, , count]) => count);
  if (completions === 0) return atLeast(1);
  const likelihoodOf = (rateAt: (jobs: number) => number): number =>
    sum(byQueueLength, ([jobs, , count]) => count * Math.log(rateAt(jobs))) -
    completions * Math.log(sum(byQueueLength, ([jobs, seconds]) => seconds * rateAt(jobs)));

  // Steady service completes faster when the queue is long, because the jobs in service are then further along, and
  // so passes for one more server. But a service lasts as long, on average, as the stays that never waited.
  const isTrusted = loneStays.count >= FEWEST_STAYS;
  const loneError = Math.sqrt((variance(loneStays) ?? 0) / loneStays.count);
  const slack = isTrusted ? LONE_STAY_SLACK * loneStays.mean + BEYOND_CHANCE.toModelApart * loneError : Infinity;
  const overLoneStay = (servers: number): number => busyTimeWith(station, servers) / stays.count - loneStays.mean;

  const alone = Math.max(
    likelihoodOf(() => 1),
    ...SPEED_UPS.map(({ gain, cost }) => likelihoodOf((jobs) => Math.exp(-gain / Math.sqrt(jobs))) - cost),
  );
  const candidates = [
    { servers: 1, likelihood: alone },
    ...byQueueLength
      .filter(([servers]) => servers > 1 && overLoneStay(servers) <= slack)
      .map(([servers]) => ({ servers, likelihood: likelihoodOf((jobs) => Math.min(jobs, servers)) })),
  ];
  const best = Math.max(...candidates.map(({ likelihood }) => likelihood));
  const plausible = candidates.filter(({ likelihood }) => likelihood >= best - LIKELIHOOD_MARGIN);
  const likeliest = plausible[0]?.servers ?? 1;
  const most = plausible.at(-1)?.servers ?? 1;
  const isSteady = isTrusted && (variabilityOf(loneStays) ?? 1) < STEADY_VARIABILITY;
  const couldBeOneFewer = isSteady && likeliest > 1 && overLoneStay(likeliest - 1) >= -slack;
  const fewest = couldBeOneFewer ? likeliest - 1 : likeliest;

  const wasFull = most < mostPresent(station) && ceilingOf(station) >= CEILING.overServers * most;
  if (wasFull) return { servers: fewest, basis: 'inferred', range: [fewest, most] };
  return likeliest < SERVERS_OF_A_DELAY ? atLeast(fewest) : { ...atLeast(fewest), servers: 'infinite' };
}

/** The most jobs that can be there, where the crowd plainly presses against it, as when all the users are. */
function ceilingOf({ byQueueLength }: StationSummary): number {
  const total = sum(byQueueLength, ([, seconds]) => seconds);
  const [ceiling = Infinity] = byQueueLength.findLast(([, seconds]) => seconds >= CEILING.timeAt * total) ?? [];
  const above = sum(byQueueLength, ([jobs, seconds]) => (jobs > ceiling ? seconds : 0));
  return above < CEILING.timeAbove * total ? ceiling : Infinity;
}
