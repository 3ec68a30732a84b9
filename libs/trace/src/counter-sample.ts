export type Labels = Readonly<Record<string, string>>;

/** One reading of one counter or gauge, as Prometheus or sar takes them. */
export interface CounterSample {
  metric: string;
  /** The samples of one series should share one object, which is then matched only once. */
  labels: Labels;
  /** In seconds. */
  time: number;
  /** NaN says that the series breaks off here, as Prometheus's staleness marker does. */
  value: number;
  /** The time is that of a clock in an unknown zone, read as if it were UTC. */
  isLocalTime?: boolean | undefined;
}
