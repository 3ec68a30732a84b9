/** Shares out each station's work among the classes, or the users, that visit it. */
import { sum } from '@kneepoint/solver';
import type { StationSummary, Usage } from '@kneepoint/windows';
import type { StationTraits } from '../stations/learn-station';
import { hasStarts } from '../stations/service';

/** Service shorter than this share of the mean is more likely to be a wrong guess at the discipline. */
const SHORTEST_SERVICE = 0.05;

const NEARLY_ALL = 0.9;
const LEAST_DOUBT = 0.05;

/** A class or a user. `seconds` is the time that its jobs existed, and is Infinity where they never return. */
export interface Visitor {
  usage: readonly Usage[];
  seconds: number;
}

export interface Visited {
  summary: StationSummary;
  traits: StationTraits;
  serviceTime: number;
  queueLength: number;
}

export function usageAt(station: string, { usage }: Pick<Visitor, 'usage'>): Usage | undefined {
  for (const row of usage) if (row[0] === station) return row;
  return undefined;
}

/** Each visitor's service time over the station's mean. */
export function relativeServiceTimes(visitors: readonly Visitor[], station: Visited): number[] {
  const { summary, traits, serviceTime } = station;
  const isTimed = hasStarts(summary);
  const rows = visitors.map((visitor) => {
    const row = usageAt(summary.name, visitor);
    const present = row?.[2] ?? 0;
    return {
      visits: row?.[1] ?? 0,
      seconds: isTimed ? (row?.[3] ?? 0) : present,
      presence: present / visitor.seconds || 0,
    };
  });
  const visits = sum(rows, (row) => row.visits);
  // The heaviest users may leave most stays out.
  const isComplete = visits >= NEARLY_ALL * summary.stays.count;
  if (!isTimed && traits.isShared) return underSharing(rows, station, isComplete);

  const overall = isComplete
    ? sum(rows, ({ seconds }) => seconds) / visits
    : (isTimed ? summary.services : summary.stays).mean;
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
  { serviceTime, queueLength }: Visited,
  isComplete: boolean,
): number[] {
  const guesses = rows.map(({ visits, seconds, presence }) => {
    const work = seconds / (1 + Math.max(0, queueLength - presence));
    return { visits, work, doubt: work * (presence + LEAST_DOUBT) };
  });
  const missing = isComplete ? sum(guesses, ({ visits, work }) => visits * serviceTime - work) : 0;
  const correction = missing / sum(guesses, ({ doubt }) => doubt) || 0;
  return guesses.map(({ visits, work, doubt }) =>
    visits > 0 ? Math.max(SHORTEST_SERVICE, (work + correction * doubt) / visits / serviceTime) : 1,
  );
}
