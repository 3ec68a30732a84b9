import type { Station } from '@kneepoint/model';

/** Jobs that are at a station while their time counts at another. The solver leaves them out, and a gauge does not. */
export function overlapping(station: Station | undefined, visitsASecond: number): number {
  const { overlap = 0, serviceTime = 0, servers = 1 } = station ?? {};
  const mostOverlap = servers === 'infinite' ? 1 : 1 - 1 / servers;
  return visitsASecond * serviceTime * Math.min(overlap, mostOverlap);
}
