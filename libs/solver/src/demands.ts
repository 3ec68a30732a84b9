import { ModelError, type Model, type Servers } from '@kneepoint/model';
import { visitRatios } from './visit-ratios';

/** How far stated visits may lie from those the transitions imply: enough for rounding to three digits. */
const VISIT_TOLERANCE = 0.01;

/** A station reduced to what the mathematics needs: seconds of work an interaction, by jobs present. */
export interface StationDemand {
  name: string;
  visits: number;
  servers: Servers;
  loadDependent: boolean;
  /** Visits times the mean time between completions, with `jobs` (from 1) present. */
  demandAt(jobs: number): number;
  /** `demandAt` is constant from this many jobs on. Infinity for a delay. */
  constantFrom: number;
}

/** The model must have come from parseModel. */
export function stationDemands({ stations, transitions }: Model): StationDemand[] {
  const names = stations.map((station) => station.name);
  const implied = transitions && visitRatios(names, transitions);

  return stations.map(({ name, visits: stated, servers = 1, serviceTime, serviceTimes }, index) => {
    const visits = implied?.[index] ?? stated!;
    if (implied && !(visits > 1e-100 && visits < 1e100)) {
      throw new ModelError(['transitions', name], `implies ${visits} visits an interaction, too extreme to solve`);
    }
    if (stated !== undefined && Math.abs(stated - visits) > VISIT_TOLERANCE * visits) {
      throw new ModelError(
        ['stations', index, 'visits'],
        `is ${stated}, but the transitions imply ${Number(visits.toPrecision(6))}; give one or the other`,
      );
    }
    const constantFrom = serviceTimes?.length ?? (servers === 'infinite' ? Infinity : servers);
    const demandAt = serviceTimes
      ? (jobs: number): number => visits * serviceTimes[Math.min(jobs, constantFrom) - 1]!
      : (jobs: number): number => (visits * serviceTime!) / Math.min(jobs, constantFrom);
    return { name, visits, servers, loadDependent: serviceTimes !== undefined, demandAt, constantFrom };
  });
}

/** Whether jobs can ever wait there. */
export function canQueue(station: StationDemand): boolean {
  return station.visits > 0 && station.constantFrom !== Infinity;
}

/** Seconds an interaction spends at `stations` when it has them to itself. */
export function unloadedTime(stations: readonly StationDemand[]): number {
  return stations.reduce((sum, station) => sum + station.demandAt(1), 0);
}
