export const PERCENTILES = [50, 90, 95, 99] as const;

export interface Target {
  seconds: number;
  /** The mean, if absent. With classes of user, each class must meet a percentile. */
  percentile?: (typeof PERCENTILES)[number] | undefined;
}
