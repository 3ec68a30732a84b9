/** One reading of one counter or gauge, as Prometheus or sar takes them. */
export interface CounterSample {
  metric: string;
  labels: Readonly<Record<string, string>>;
  /** In seconds. */
  time: number;
  value: number;
}
