import type { Station } from './network-model';

/**
 * The station as it is solved, where part of its service is time that other stations count already. A job alone takes
 * only the rest, while the most that it can pass stays its servers over its whole service time. With no overlap these
 * are the rates of M/M/c, and with nearly all they are those of Seidmann's single fast server.
 *
 * `station` has a class's visits and service time, and `common` is the model's own service time there.
 */
export function withoutOverlap(station: Station, common: number | undefined): Station {
  const { overlap, servers = 1, visits, serviceTime } = station;
  if (!overlap || serviceTime === undefined || common === undefined) return station;
  if (servers === 'infinite') return { ...station, serviceTime: (1 - overlap) * serviceTime };
  const length = Math.max(1, Math.ceil((1 - overlap) * servers));
  const serviceTimes = Array.from({ length }, (_, ahead) =>
    ahead + 1 < length ? ((1 - overlap) * common) / (ahead + 1) : common / servers,
  );
  // Classes share one list of times, so a longer service has to be written as more visits.
  return { ...station, visits: visits && (visits * serviceTime) / common, serviceTime: undefined, serviceTimes };
}
