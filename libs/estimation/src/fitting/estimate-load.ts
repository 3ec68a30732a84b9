import { sum } from '@kneepoint/solver';
import type { Finding } from '@kneepoint/wording';
import { ratio } from '../arithmetic';
import type { Observation, RequestEvidence } from '../observation';
import { estimateUsers } from './estimate-users';
import { hasOverlaps, populationsOf, type Population } from './populations';

/** A load with sessions has users and a think time, and one without has an arrival rate. It may have both. */
export interface LoadEstimate {
  users: number | null;
  thinkTime: number | null;
  arrivalRate: number | null;
}

export function estimateLoad(
  observation: Observation,
  populations = populationsOf(observation.requests),
  findings: Finding[] = [],
): LoadEstimate {
  const { duration, interactions, requests } = observation;
  if (observation.counted?.hasRate === false) return { users: null, thinkTime: null, arrivalRate: null };
  if (!requests || isWhollyOpen(requests, populations)) {
    return { users: null, thinkTime: null, arrivalRate: ratio(interactions, duration) };
  }
  const open = populations.find(({ kind }) => kind === 'open')?.totals.responses;
  const { users, thinkTime } = estimateUsers(open ? { ...requests, joins: 0 } : requests, findings);
  if (!open) return { users, thinkTime, arrivalRate: null };

  const closed = populations.filter(({ kind }) => kind !== 'open');
  const waiting = sum(closed, ({ totals }) => totals.responses.count * totals.responses.mean);
  return {
    users: users && ratio(requests.thinkingTime + waiting, duration),
    thinkTime,
    arrivalRate: ratio(open.count, duration),
  };
}

function isWhollyOpen(requests: RequestEvidence, populations: readonly Population[]): boolean {
  if (!requests.detail) return hasOverlaps(requests) || requests.joins > requests.thinks.count;
  const has = (kind: Population['kind']): boolean => populations.some((each) => each.kind === kind);
  return has('open') && !has('closed') && !has('batch');
}

/** The one number by which loads are compared: users where there are any. */
export function levelOf({ users, arrivalRate }: Pick<LoadEstimate, 'users' | 'arrivalRate'>): number | null {
  return users ?? arrivalRate;
}
