/** What each algorithm for one class returns, with the stations in the order given. */
export interface NetworkState {
  throughput: number;
  stations: StationState[];
}

export interface StationState {
  /** Per server. For a load-dependent station, the chance that it is not empty; for a delay, 0. */
  utilization: number;
  /** Includes the jobs in service. */
  queueLength: number;
  /** Only where variability is followed through the network. */
  arrivalVariability?: number;
}

export interface Performance {
  responseTime: number;
  /** Interactions a second. */
  throughput: number;
}
