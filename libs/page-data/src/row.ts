import type { PlannedResult } from '@kneepoint/tracking';

/** One window, as the charts need it. */
export interface Row {
  /** Where it lies on the time axis: its own times, unless its file had to be moved after another. */
  start: number;
  end: number;
  /** Rises whenever a system's rows change, so that a page can ask for just the new ones. */
  revision: number;
  /** Near an end of the trace, where some users cannot be seen. */
  isPartial?: boolean;
  interactions: number;
  users: number | null;
  arrivalRate: number | null;
  thinkTime: number | null;
  observed: number | null;
  predicted: number | null;
  /** The 95th percentiles of response. */
  observedTail?: number | null;
  predictedTail?: number | null;
  throughput: number | null;
  /** The saturation point, from the recent windows together. */
  limit: number | null;
  /** What the chart draws: the same, or with low confidence the interval's low end. */
  safeLimit: number | null;
  secondsUntil: number | null;
  /** Rows of [station, observed utilisation, observed queue length]. */
  stations: [string, number | null, number | null][];
}

const rounded = (value: number | null): number | null => value && Number(value.toPrecision(6));

export function rowOf(result: PlannedResult, offset: number, revision: number): Row {
  const { observed, predicted, outlook, saturation } = result;
  return {
    start: result.start + offset,
    end: result.end + offset,
    revision,
    interactions: result.interactions,
    users: rounded(result.users),
    arrivalRate: rounded(result.arrivalRate),
    thinkTime: rounded(result.thinkTime),
    observed: rounded(observed.responseTime),
    predicted: rounded(predicted.responseTime),
    observedTail: rounded(observed.percentiles?.p95 ?? null),
    predictedTail: rounded(result.percentiles?.p95 ?? null),
    throughput: rounded(observed.throughput),
    limit: rounded(outlook?.limit ?? null),
    safeLimit: rounded(outlook?.safeLimit ?? null),
    secondsUntil: rounded(saturation.secondsUntil),
    stations: result.stations.map(({ name, servers, observed: { utilization, queueLength } }) => [
      name,
      servers === 'infinite' ? null : rounded(utilization),
      rounded(queueLength),
    ]),
  };
}
