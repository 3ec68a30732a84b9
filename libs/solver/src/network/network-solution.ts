import type { Branch, Servers } from '@kneepoint/model';
import type { BaseSolution, Percentiles } from '../solution';
import type { Performance, StationState } from './network-state';
import type { Saturation } from './saturation';

export interface StationSolution extends StationState {
  name: string;
  servers: Servers;
  visits: number;
  /** Waiting and service, over all the visits of one interaction. */
  residenceTime: number;
  /** These are null where there are no visits. A visit's time is its waiting time and its service. */
  visitTime: number | null;
  waitingTime: number | null;
  /** From leaving the station to coming back; only in a closed network of one class. */
  cycleTime: number | null;
  /** Its demand per server as a share of the bottleneck's: an element of Moore's balance vector. */
  balance: number;
  /** The exponential stages that its `variability` stands for. */
  stages?: Branch[];
  /** Entry n is the chance of n jobs. */
  distribution?: number[];
  /** The same as users grow without limit; null at the bottleneck, which takes them all. */
  limitingDistribution?: number[] | null;
}

export interface CapSolution {
  name: string;
  limit: number;
  /** Mean jobs inside, and waiting to be let in. */
  admitted: number;
  waiting: number;
  /** Per interaction. */
  waitingTime: number;
  /** Of jobs inside and waiting together. */
  distribution?: number[];
}

/** A closed load has users and a think time, an open one an arrival rate; the others are null. */
export interface Load {
  users: number | null;
  thinkTime: number | null;
  arrivalRate: number | null;
}

export interface ClassSolution extends Load, Performance {
  name: string;
  stations: StationSolution[];
  percentiles?: Percentiles;
}

export interface Solution extends BaseSolution<'network'>, Load, Performance {
  saturation: Saturation;
  stations: StationSolution[];
  classes?: ClassSolution[];
  caps?: CapSolution[];
  percentiles?: Percentiles;
  curve?: (Performance & { users: number })[];
  demandVectors?: { name: string; responseTime: number }[];
  envelope?: Record<'low' | 'high', Performance & { saturation: Saturation }>;
  /** With batch jobs, `users` counts each as `usersPerJob` terminal users. */
  batch?: { jobs: number; usersPerJob: number; terminalUsers: number };
}
