import type { WindowResult } from '@kneepoint/analysis';
import type { ValuesOf } from './reading';

type Percentiles = WindowResult['percentiles'];

export function percentileValues(observed: Percentiles, predicted: Percentiles): ValuesOf<'class'> {
  return {
    response_p50_observed: observed?.p50,
    response_p90_observed: observed?.p90,
    response_p95_observed: observed?.p95,
    response_p99_observed: observed?.p99,
    response_p50_predicted: predicted?.p50,
    response_p90_predicted: predicted?.p90,
    response_p95_predicted: predicted?.p95,
    response_p99_predicted: predicted?.p99,
  };
}
