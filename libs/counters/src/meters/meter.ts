import type { ResourceInterval } from '@kneepoint/windows';
import type { Period } from '../series/curve';
import { readAll, type Series } from '../series/series';

/** A copy counts towards the servers if it was there for this much of an interval. */
const LEAST_PRESENCE = 0.5;
const SUMMED = ['completions', 'waitingTime', 'stolenTime', 'throttledTime'] as const;

/** One replica's or one host's part of a resource, over one interval. */
export interface CopyUse extends Pick<ResourceInterval, 'servers' | 'gauged' | 'byConsumer' | (typeof SUMMED)[number]> {
  presence: number;
  /** Nothing if its samples are missing. */
  busyTime: number | undefined;
}

export interface Copy {
  series: Series[];
  /** `fellows` is the range of all the resource's copies. */
  read(period: Period, fellows: Period): CopyUse;
}

/** A resource, and how to read each of its copies. */
export interface Meter {
  resource: Pick<ResourceInterval, 'name' | 'kind' | 'host' | 'container' | 'holds'>;
  copies: Copy[];
}

/** The copy, but only while one of these series of requests is there. Without any, always. */
export function whileServing(copy: Copy, requests: readonly Series[], allRequests: () => Period): Copy {
  if (requests.length === 0) return copy;
  return {
    series: copy.series,
    read(period, fellows) {
      const range = allRequests();
      const isUp = requests.some((series) => series.read(period, range).presence > 0);
      return isUp ? copy.read(period, fellows) : { presence: 0, busyTime: 0 };
    },
  };
}

/** All copies as one. Nothing if none was there, or if one that was there is unknown: a part is not the whole. */
export function readMeter({ resource, copies }: Meter, period: Period, fellows: Period): ResourceInterval | undefined {
  const present = copies.map((copy) => copy.read(period, fellows)).filter(({ presence }) => presence > 0);
  const busyTime = sumOf(present, 'busyTime');
  if (busyTime === undefined) return undefined;
  const lasting = present.filter(({ presence }) => presence >= LEAST_PRESENCE);
  const counted = lasting.length > 0 ? lasting : present;
  const pooled: ResourceInterval = {
    ...resource,
    busyTime,
    servers: sumOf(counted, 'servers'),
    copies: counted.length,
    gauged: present.some(({ gauged }) => gauged),
    byConsumer: consumersOf(present),
  };
  for (const field of SUMMED) pooled[field] = sumOf(present, field);
  return pooled;
}

/** The sum of some series that are optional: nothing where there are none, or they are unknown. */
export function amountOf(series: readonly Series[], period: Period, fellows: Period): number | undefined {
  return readAll(series, period, fellows).amount;
}

function sumOf(uses: CopyUse[], field: 'busyTime' | 'servers' | (typeof SUMMED)[number]): number | undefined {
  let sum = 0;
  for (const use of uses) {
    const value = use[field];
    if (value === undefined) return undefined;
    sum += value;
  }
  return uses.length > 0 ? sum : undefined;
}

/** Only those known in every copy. */
function consumersOf([first, ...others]: CopyUse[]): ReadonlyMap<string, number> | undefined {
  if (!first?.byConsumer || others.length === 0) return first?.byConsumer;
  const sums = new Map<string, number>();
  for (const [name, own] of first.byConsumer) {
    const sum = others.reduce((total, { byConsumer }) => total + (byConsumer?.get(name) ?? NaN), own);
    if (!Number.isNaN(sum)) sums.set(name, sum);
  }
  return sums;
}
