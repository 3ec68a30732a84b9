/** Moore's equivalence of batch jobs and terminal users (1971, appendix 2). */
import { ModelError, type Workload } from '@kneepoint/model';
import { sum } from '../numerics/basics';
import { bisect } from '../numerics/bisect';
import type { Solution } from './network-solution';

/** The fixed point takes some forty solutions. */
const MOST_EQUIVALENT_USERS = 10_000;

/**
 * The terminal users who, between them, keep one request competing for resources at all times, as a batch job does.
 * `outputTime` is the part of the response that competes for nothing.
 */
export function usersPerBatchJob(times: { responseTime: number; thinkTime: number; outputTime: number }): number {
  return (times.responseTime + times.thinkTime) / (times.responseTime - times.outputTime);
}

/** The equivalence falls as load rises, so the users that the batch jobs stand for are found as a fixed point. */
export function equivalentUsers(
  load: Workload & { users: number },
  jobs: number,
  solveFor: (users: number) => Solution,
): number {
  const isTooFew = (users: number): boolean => {
    const { responseTime, stations } = solveFor(users);
    const outputTime = sum(stations, (station) => (station.servers === 'infinite' ? station.residenceTime : 0));
    return users < load.users + jobs * usersPerBatchJob({ responseTime, thinkTime: load.thinkTime, outputTime });
  };
  let enough = load.users + jobs;
  while (enough < MOST_EQUIVALENT_USERS && isTooFew(enough)) enough *= 2;
  enough = Math.min(enough, MOST_EQUIVALENT_USERS);
  if (isTooFew(enough)) {
    throw new ModelError(
      ['batchJobs'],
      'with the users, stand for over 10,000 users, which is the limit; use a class whose thinkTime is 0',
    );
  }
  return bisect(load.users, enough, isTooFew, { width: 1e-12 }).high;
}
