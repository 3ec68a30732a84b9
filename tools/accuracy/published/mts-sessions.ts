/** The 15 measured sessions of the Michigan Terminal System (Moore 1971, Fig 6-19). Times are in milliseconds. */
import { solve } from '@kneepoint/solver';

/** Users, think time, measured response, his prediction; then visits and service time at each of `STATIONS`. */
const SESSIONS = [
  [41, 20825, 7686, 8718, 135.55, 5.641, 14.42, 27.987, 5.52, 29.174, 3.44, 1512.2, 1.12, 147.76, 3.04, 342.9],
  [50, 18529, 7204, 8167, 93.91, 6.371, 12.39, 27.809, 2.59, 24.881, 3.41, 1905.3, 0.7, 101.7, 0.63, 797.9],
  [18, 23340, 6804, 6267, 64.04, 10.1, 16.36, 28.865, 0.01, 16.112, 4.02, 1254.8, 1.24, 78.41, 0.76, 140.3],
  [40, 25670, 8393, 8800, 129.42, 6.13, 17.59, 28.733, 2.63, 23.48, 3.57, 1851.5, 0.22, 119.24, 1.11, 761.6],
  [59, 16895, 9171, 10189, 126.25, 6.323, 15.11, 29.348, 2.49, 25.131, 3.17, 2110.5, 2.13, 88.67, 1.05, 288.7],
  [65, 16404, 10056, 12194, 133.51, 5.172, 16.08, 28.276, 6.45, 28.671, 3.88, 1990, 0.36, 132.76, 1.57, 519.1],
  [54, 16163, 7101, 6513, 100.49, 6.073, 10.85, 31.456, 2.63, 24.994, 2.89, 1420.4, 0.79, 231.2, 10.94, 506],
  [55, 19929, 8171, 7364, 86.28, 5.392, 14.75, 29.8, 3.38, 25.708, 3.8, 1585.5, 0.58, 180.57, 0.78, 504.1],
  [63, 20446, 11585, 14423, 181.67, 5.048, 22.21, 26.907, 8.34, 39.424, 5.82, 1164.5, 1.59, 146.28, 1.58, 336.2],
  [69, 14134, 7909, 8481, 134.96, 4.453, 14.49, 30.71, 7.55, 28.61, 3.18, 1852, 0.54, 110.8, 2.07, 278.2],
  [50, 16454, 6573, 6757, 77.67, 5.925, 11.41, 27.69, 3.08, 21.18, 3.48, 1559.4, 0.33, 155.84, 0.85, 343.2],
  [57, 20345, 19760, 11122, 121.83, 3.738, 12.76, 28.16, 39.04, 103.32, 3.9, 1741.6, 0.23, 151.33, 0.58, 2028.5],
  [74, 16456, 12084, 12648, 144.27, 5.914, 18.6, 18.6, 3.36, 21.09, 4.45, 1958.7, 2.12, 112.09, 1.58, 852.6],
  [73, 18082, 10434, 8797, 131.35, 4.65, 12.37, 28.84, 8.72, 36.67, 4.45, 1351.6, 1.36, 107.27, 1.45, 641.9],
  [70, 18720, 11892, 11096, 144.03, 4.81, 19.52, 32.33, 10.22, 32.66, 3.09, 2038.8, 0.48, 171.87, 1.9, 1357.6],
];

const STATIONS = ['cpu', 'disk', 'drum', 'output', 'datacell', 'other'];

/** The machine was partitioned, and had one CPU. */
const PARTITIONED_SESSION = 12;

export interface Session {
  session: number;
  users: number;
  measured: number;
  printed: number;
  computed: number;
}

/** With two CPUs, three disk channels, and everything else as delay. Responses are in seconds. */
export function mtsSessions(): Session[] {
  return SESSIONS.map(([users = 0, think = 0, measured = 0, printed = 0, ...usage], index) => {
    const session = index + 1;
    const stations = STATIONS.map((name, column) => ({
      name,
      visits: usage[2 * column],
      serviceTime: (usage[2 * column + 1] ?? 0) / 1000,
      servers: [session === PARTITIONED_SESSION ? 1 : 2, 3][column] ?? ('infinite' as const),
    }));
    const computed = solve({ users, thinkTime: think / 1000, stations }).responseTime;
    return { session, users, measured: measured / 1000, printed: printed / 1000, computed };
  });
}

/** The mean and the median miss of the measured response, in percent. */
export function missesOf(sessions: Session[], column: 'printed' | 'computed'): { mean: number; median: number } {
  const misses = sessions
    .map((each) => 100 * Math.abs(each[column] / each.measured - 1))
    .sort((left, right) => left - right);
  return {
    mean: misses.reduce((left, right) => left + right) / misses.length,
    median: misses[misses.length >> 1] ?? NaN,
  };
}
