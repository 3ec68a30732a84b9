import type { Interval, Measure } from '@kneepoint/wording';
import type { Intervals } from './intervals';
import type { Outcome, OutcomeTotals } from './outcome';

/** What a load grows by. */
export function measureOf({ users }: Pick<Outcome, 'users'>): Measure {
  return users === null ? 'arrivalRate' : 'users';
}

/** The saturation point, in that measure. */
export function limitOf(outcome: Pick<Outcome, 'users'> & Pick<OutcomeTotals, 'saturation'>): number | null {
  return outcome.users === null ? outcome.saturation.throughput : outcome.saturation.users;
}

export function limitIntervalOf({
  users,
  intervals,
}: Pick<Outcome, 'users'> & { intervals?: Intervals | undefined }): Interval | null {
  return intervals?.[users === null ? 'saturationThroughput' : 'saturationUsers'] ?? null;
}
