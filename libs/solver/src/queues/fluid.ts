/**
 * Kleinrock's fluid approximation, for a queue that is overloaded for a while. The backlog is arrivals less what the
 * servers can pass. Chance is ignored, so it says nothing of the queues that form below capacity.
 */
import type { SpecialModel } from '@kneepoint/model';
import { finding, reported } from '@kneepoint/wording';
import type { BaseSolution } from '../solution';

export interface FluidSolution extends BaseSolution<'fluid'> {
  peakBacklog: number;
  peakTime: number;
  /** Of a job that arrives at the peak. */
  longestWaitingTime: number;
  /** When the backlog is gone for good; null if some remains at the end of the last period. */
  clearTime: number | null;
  /** In job-seconds, up to the end of the last period. */
  totalWaiting: number;
  periods: { endTime: number; utilization: number; backlog: number }[];
}

export function solveFluid({ serviceTime, servers = 1, backlog = 0, periods }: SpecialModel<'fluid'>): FluidSolution {
  const capacity = servers / serviceTime;
  let [now, peakBacklog, peakTime, clearTime, totalWaiting] = [0, backlog, 0, 0, 0];
  const ends = periods.map(({ duration, arrivalRate }) => {
    const growth = arrivalRate - capacity;
    // A backlog that is due to clear at the period's very end must not survive as a rounding error.
    const empties = growth < 0 && backlog <= -growth * duration * (1 + 1e-12);
    const lasts = empties ? Math.min(duration, backlog / -growth) : duration;
    const after = empties ? 0 : backlog + growth * duration;
    totalWaiting += ((backlog + after) / 2) * lasts;
    if (empties && backlog > 0) clearTime = now + lasts;
    now += duration;
    if (after > peakBacklog) [peakBacklog, peakTime] = [after, now];
    backlog = after;
    return { endTime: now, utilization: (lasts + ((duration - lasts) * arrivalRate) / capacity) / duration, backlog };
  });
  return {
    type: 'fluid',
    method: 'fluid',
    exact: false,
    peakBacklog,
    peakTime,
    longestWaitingTime: peakBacklog / capacity,
    clearTime: backlog > 0 ? null : clearTime,
    totalWaiting,
    periods: ends,
    ...reported(backlog > 0 ? [finding('backlog-remains', {})] : []),
  };
}
