import type { WindowResult } from '@kneepoint/analysis';
import type { ValuesOf } from './reading';

export function percentileValues({
  observed,
  predicted,
}: Pick<WindowResult, 'observed' | 'predicted'>): ValuesOf<'class'> {
  return {
    response_p50_observed: observed.percentiles?.p50,
    response_p90_observed: observed.percentiles?.p90,
    response_p95_observed: observed.percentiles?.p95,
    response_p99_observed: observed.percentiles?.p99,
    response_p50_predicted: predicted.percentiles?.p50,
    response_p90_predicted: predicted.percentiles?.p90,
    response_p95_predicted: predicted.percentiles?.p95,
    response_p99_predicted: predicted.percentiles?.p99,
  };
}
