/** One job's stay, as a station sees it. */
export interface Visit {
  drawService(): number;
  /** `start` is absent where service has no one beginning. */
  leave(start?: number): void;
}

export interface SimulatedStation {
  admit(visit: Visit): void;
}
