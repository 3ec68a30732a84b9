/** Moore's user load vectors (1971, chapter VII): the share of each station's capacity that each user takes. */
import {
  observe,
  relativeServiceTimes,
  usageAt,
  workDone,
  type Meter,
  type StationTraits,
} from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';
import type { WindowSummary } from '@kneepoint/windows';

export interface UserLoad {
  job: string;
  interactions: number;
  /** By station, as measured. Delays have no capacity to share, and are left out. */
  load: Record<string, number>;
  /** What it would take if it never had to wait. */
  unhindered: Record<string, number>;
}

/** One station's rows and server-seconds, by user. */
interface Column {
  name: string;
  servers: number;
  rows: ({ presentTime: number } | undefined)[];
  work: number[];
}

/** Counted work is shared by the time spent in the services that run there. Without any, no user's share is known. */
function countedColumn({ counted, tenants }: Meter, busyTime: number, window: WindowSummary): Column[] {
  const total = sum(window.stations, ({ name, presentTime }) => (tenants.includes(name) ? presentTime : 0));
  if (total === 0) return [];
  const rows = (window.detail?.users ?? []).map((user) => ({
    presentTime: sum(tenants, (tenant) => usageAt(tenant, user)?.presentTime ?? 0),
  }));
  const work = rows.map(({ presentTime }) => (busyTime * presentTime) / total);
  return [{ name: counted.name, servers: counted.servers ?? 1, rows, work }];
}

/** The heaviest first, by its largest share. */
export function loadVectors(
  window: WindowSummary,
  known: readonly StationTraits[],
  most = Infinity,
  { resources, requests } = observe(window),
): UserLoad[] {
  const users = requests?.detail?.sampled.count ? [] : (requests?.detail?.users ?? []);
  if (users.length === 0) return [];
  const visitors = users.map(({ usage }) => ({ usage, seconds: window.duration }));
  const columns = resources.flatMap((resource): Column[] => {
    const traits = findNamed(known, resource.name);
    if (!traits || traits.servers === 'infinite' || resource.completions === 0) return [];
    if (resource.meter) return countedColumn(resource.meter, resource.busyTime, window);
    const serviceTime = workDone(resource, traits.servers) / resource.completions;
    const rows = users.map((user) => usageAt(resource.name, user));
    const shares = relativeServiceTimes(visitors, { resource, traits, serviceTime, duration: window.duration });
    const work = rows.map((row, index) => (row?.visits ?? 0) * (shares[index] ?? 1) * serviceTime);
    return [{ name: resource.name, servers: traits.servers, rows, work }];
  });
  const ranked = users.map((user, index) => ({
    user,
    index,
    largest: columns.reduce(
      (top, { servers, work }) => Math.max(top, (work[index] ?? 0) / servers / window.duration || 0),
      0,
    ),
  }));
  return ranked
    .sort((left, right) => right.largest - left.largest)
    .slice(0, most)
    .map(({ user: { job, interactions }, index }): UserLoad => {
      const over = (seconds: number): Record<string, number> =>
        Object.fromEntries(
          columns.map(({ name, servers, work }) => [name, (work[index] ?? 0) / servers / seconds || 0]),
        );
      const working = sum(columns, ({ work }) => work[index] ?? 0);
      const waiting = sum(columns, ({ rows, work }) =>
        Math.max(0, (rows[index]?.presentTime ?? 0) - (work[index] ?? 0)),
      );
      return {
        job,
        interactions,
        load: over(window.duration),
        unhindered: over(Math.max(window.duration - waiting, working)),
      };
    });
}
