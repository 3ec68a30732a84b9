/** Sums over the slices of a window's counters. */
import { sum } from '@kneepoint/solver';
import { WHOLE_RESOURCE, type Counters, type CounterSlice } from '@kneepoint/windows';

/** A stretch of time in which both a resource's work and the requests were counted. */
export interface UseRow {
  seconds: number;
  work: number;
  requests: number;
  byClass: readonly (readonly [name: string, requests: number])[];
}

export function useIn(
  { busy }: CounterSlice,
  resource: string,
  consumer = WHOLE_RESOURCE,
): Omit<UseRow, 'byClass'> | undefined {
  const row = busy.find(([name, whose]) => name === resource && whose === consumer);
  if (!row) return undefined;
  const [, , seconds, work, requests] = row;
  return { seconds, work, requests };
}

/** A slice that the resource covers only in part is taken to have had one mix throughout. */
export function rowsOf({ slices }: Counters, resource: string, consumer?: string): UseRow[] {
  return slices.flatMap((slice) => {
    const use = useIn(slice, resource, consumer);
    if (!use) return [];
    const covered = use.requests / requestsIn(slice) || 0;
    return { ...use, byClass: slice.requests.map(([name, requests]) => [name, covered * requests] as const) };
  });
}

function requestsIn({ requests }: CounterSlice): number {
  return sum(requests, ([, count]) => count);
}
