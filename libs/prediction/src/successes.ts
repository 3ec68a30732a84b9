import { ratio, type Fit, type FittedFailures } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { sum, type Percentiles } from '@kneepoint/solver';
import type { Outcome } from './outcome';

/** A model counts every request. This gives its figures for the successes alone; classes keep their failures. */
export function ofSuccesses<Whole extends Outcome>(outcome: Whole, fit: Fit, failures: FittedFailures): Whole {
  const ofThem = (rate: number): number => (1 - failures.share) * rate;
  const { arrivalRate, saturation, percentiles } = outcome;
  const responseTime = outcome.responseTime && successTime(outcome, fit, failures);
  const stretch = ratio(responseTime ?? 0, outcome.responseTime ?? 0) ?? 1;
  const { retrograde } = saturation;
  return {
    ...outcome,
    arrivalRate: arrivalRate && ofThem(arrivalRate),
    throughput: ofThem(outcome.throughput),
    responseTime,
    percentiles: percentiles && stretched(percentiles, stretch),
    saturation: {
      ...saturation,
      throughput: saturation.throughput && ofThem(saturation.throughput),
      ...(retrograde && {
        retrograde: { ...retrograde, peak: ofThem(retrograde.peak), fallsTo: ofThem(retrograde.fallsTo) },
      }),
    },
  };
}

/** The shape is that of all requests. Where failures are quick, this errs long in the tail and short at the median. */
function stretched({ p50, p90, p95, p99, ...rest }: Percentiles, factor: number): Percentiles {
  return { p50: factor * p50, p90: factor * p90, p95: factor * p95, p99: factor * p99, ...rest, exact: false };
}

/** Where jobs are served in turn, each visit waits the same; where they share, each is slowed in proportion. */
function successTime({ stations, criticalPath }: Outcome, fit: Fit, { successUsage, usage }: FittedFailures): number {
  return sum(stations, ({ name, residenceTime }, index) => {
    const residence = (criticalPath ? findNamed(criticalPath, name)?.time : residenceTime) ?? 0;
    const { visits = 1, serviceTime = 0, servers } = fit.model.stations[index] ?? {};
    const isInTurn = !fit.stations?.[index]?.isShared && servers !== 'infinite';
    const waiting = isInTurn ? Math.max(0, residence - visits * serviceTime) : 0;
    const relative = (field: 'visits' | 'demand'): number =>
      ratio(successUsage[index]?.[field] ?? 0, usage[index]?.[field] ?? 0) ?? 1;
    return waiting * relative('visits') + (residence - waiting) * relative('demand');
  });
}
