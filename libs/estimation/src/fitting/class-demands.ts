/** Shares out each station's work among the classes, or the users, that visit it. */
import { LEAST_SHARING_DOUBT, NEARLY_ALL_STAYS, SHORTEST_SERVICE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { Usage } from '@kneepoint/windows';
import type { ResourceObservation } from '../observation';
import type { StationTraits } from '../stations/learn-station';
import { hasStarts } from '../stations/stays';
import { usageAt } from '../usage';

/** A class or a user. `seconds` is the time that its jobs existed, and is Infinity where they never return. */
export interface Visitor {
  usage: readonly Usage[];
  seconds: number;
}

export interface Visited {
  resource: ResourceObservation;
  traits: StationTraits;
  serviceTime: number;
  /** Of the observation. */
  duration: number;
}

/** Each visitor's service time over the station's mean. */
export function relativeServiceTimes(visitors: readonly Visitor[], station: Visited): number[] {
  const { resource, traits, serviceTime, duration } = station;
  const summary = resource.stays;
  if (!summary) return visitors.map(() => 1);
  const isTimed = hasStarts(summary);
  const rows = visitors.map((visitor) => {
    const { visits = 0, presentTime = 0, busyTime = 0 } = usageAt(summary.name, visitor) ?? {};
    return { visits, seconds: isTimed ? busyTime : presentTime, presence: presentTime / visitor.seconds || 0 };
  });
  const visits = sum(rows, (row) => row.visits);
  // The heaviest users may leave most stays out.
  const isComplete = visits >= NEARLY_ALL_STAYS * summary.stays.count;
  if (!isTimed && traits.isShared) return underSharing(rows, serviceTime, summary.presentTime / duration, isComplete);

  const samples = isTimed ? summary.services : summary.stays;
  const overall = isComplete ? sum(rows, ({ seconds }) => seconds) / visits : samples.mean;
  if (!(overall > 0)) return rows.map(() => 1);
  const means = rows.map((row) => (row.visits > 0 ? row.seconds / row.visits : overall));
  const inProportion = means.map((mean) => mean / overall);
  if (isTimed || traits.servers === 'infinite') return inProportion;

  // Served in turn, every class waits alike, so stays differ by just as much as services do.
  const byDifference = means.map((mean) => 1 + (mean - overall) / serviceTime);
  const isCredible = traits.servers === 1 || byDifference.every((share) => share >= SHORTEST_SERVICE);
  return isCredible ? byDifference.map((share) => Math.max(share, SHORTEST_SERVICE)) : inProportion;
}

/**
 * A job shares with the others present, never with itself (Schweitzer's form of the arrival theorem). That errs most
 * for a job that is nearly always there, so such jobs take up most of the difference from the measured work.
 */
function underSharing(
  rows: readonly { visits: number; seconds: number; presence: number }[],
  serviceTime: number,
  queueLength: number,
  isComplete: boolean,
): number[] {
  const guesses = rows.map(({ visits, seconds, presence }) => {
    const work = seconds / (1 + Math.max(0, queueLength - presence));
    return { visits, work, doubt: work * (presence + LEAST_SHARING_DOUBT) };
  });
  const missing = isComplete ? sum(guesses, ({ visits, work }) => visits * serviceTime - work) : 0;
  const correction = missing / sum(guesses, ({ doubt }) => doubt) || 0;
  return guesses.map(({ visits, work, doubt }) =>
    visits > 0 ? Math.max(SHORTEST_SERVICE, (work + correction * doubt) / visits / serviceTime) : 1,
  );
}
