import { sum } from '@kneepoint/solver';
import type { WindowSummary } from '@kneepoint/windows';
import { ratio } from '../arithmetic';
import { estimateUsers } from './estimate-users';
import { hasOverlaps, populationsOf } from './populations';

/** A load with sessions has users and a think time, and one without has an arrival rate. It may have both. */
export interface LoadEstimate {
  users: number | null;
  thinkTime: number | null;
  arrivalRate: number | null;
}

export function estimateLoad(
  window: WindowSummary,
  populations = populationsOf(window),
  warnings: string[] = [],
): LoadEstimate {
  const { duration, responses, detail } = window;
  const open = populations.find(({ kind }) => kind === 'open')?.totals.responses;
  const isOpen = detail
    ? open && !populations.some(({ kind }) => kind === 'closed' || kind === 'batch')
    : hasOverlaps(window) || window.joins > window.thinks.count;
  if (isOpen) return { users: null, thinkTime: null, arrivalRate: ratio(responses.count, duration) };
  const { users, thinkTime } = estimateUsers(open ? { ...window, joins: 0 } : window, warnings);
  if (!open) return { users, thinkTime, arrivalRate: null };

  const closed = populations.filter(({ kind }) => kind !== 'open');
  const waiting = sum(closed, ({ totals }) => totals.responses.count * totals.responses.mean);
  return {
    users: users && ratio(window.thinkingTime + waiting, duration),
    thinkTime,
    arrivalRate: ratio(open.count, duration),
  };
}

/** The one number by which loads are compared: users where there are any. */
export function levelOf({ users, arrivalRate }: Pick<LoadEstimate, 'users' | 'arrivalRate'>): number | null {
  return users ?? arrivalRate;
}
