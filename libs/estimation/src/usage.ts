import { sum } from '@kneepoint/solver';
import type { Usage } from '@kneepoint/windows';

/** What a class, or a user, did at one station. */
export interface StationUsage {
  visits: number;
  /** Seconds there, and seconds of known service. */
  presentTime: number;
  busyTime: number;
  /** The sum of each interaction's visits squared. */
  squaredVisits: number;
}

interface HasUsage {
  usage: readonly Usage[];
}

/** Nothing if it never went there. */
export function usageAt(station: string, { usage }: HasUsage): StationUsage | undefined {
  // The rows are in order of name.
  let low = 0;
  let high = usage.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const row = usage[middle];
    if (row?.[0] === station) return { visits: row[1], presentTime: row[2], busyTime: row[3], squaredVisits: row[4] };
    if (row && row[0] < station) low = middle + 1;
    else high = middle;
  }
  return undefined;
}

export function totalVisits({ usage }: HasUsage): number {
  return sum(usage, ([, visits]) => visits);
}

export function totalPresentTime({ usage }: HasUsage): number {
  return sum(usage, ([, , presentTime]) => presentTime);
}
