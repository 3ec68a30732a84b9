import { responseError } from '@kneepoint/analysis';
import { limitIntervalOf, limitOf, measureOf, safeLimitOf } from '@kneepoint/prediction';
import type { PlannedResult } from '@kneepoint/tracking';
import { skippedFindings } from '@kneepoint/windows';
import { warningOf } from '@kneepoint/wording';
import { percentileValues } from './percentile-values';
import type { ValuesOf } from './reading';

type Values = ValuesOf<'system'>;

export function systemValues(result: PlannedResult): Values {
  const { observed, predicted } = result;
  const [responseLow, responseHigh] = result.intervals.responseTime ?? [];
  return {
    users: result.users,
    arrival_rate: result.arrivalRate,
    think_time: result.thinkTime,
    interactions: result.interactions,
    failures: result.failures,
    duration: result.duration,
    response_observed: observed.responseTime,
    response_predicted: predicted.responseTime,
    response_low: responseLow,
    response_high: responseHigh,
    response_error: responseError(result),
    throughput_observed: observed.throughput,
    throughput_predicted: predicted.throughput,
    modelled: predicted.responseTime !== null,
    warnings: warningsOf(result),
    ...percentileValues(observed.percentiles, result.percentiles),
    ...saturationValues(result),
    ...outlookValues(result),
  };
}

/** What was skipped has series of its own, and depends on how the events travelled, not on what they say. */
function warningsOf(result: PlannedResult): string {
  const aboutSkipping = new Set(skippedFindings(result.skipped).map(({ code }) => code));
  return result.findings
    .filter(({ code }) => !aboutSkipping.has(code))
    .map(warningOf)
    .join(' ');
}

/** A window too short to be sure of its own limit goes by that of the recent windows, if they are. */
function limitToPlanOn(result: PlannedResult): number | null {
  const { outlook, saturation } = result;
  const isOutlookSurer =
    saturation.confidence === 'low' && outlook?.measure === measureOf(result) && outlook.confidence !== 'low';
  const own = safeLimitOf(result);
  return own !== null && isOutlookSurer ? outlook.safeLimit : own;
}

function saturationValues(result: PlannedResult): Values {
  const { users, saturation } = result;
  const limit = limitToPlanOn(result);
  const level = result[measureOf(result)];
  const [low, high] = limitIntervalOf(result) ?? [];
  return {
    saturation_users: saturation.users,
    saturation_users_moore: saturation.mooreUsers,
    saturation_throughput: saturation.throughput,
    saturation_low: low,
    saturation_high: high,
    saturation_steady: result.outlook?.limit,
    headroom_users: limit === null || users === null ? null : limit - users,
    load: limit && level && level / limit,
    bottleneck: saturation.bottleneck,
    confidence: saturation.confidence,
    confidence_steady: result.outlook?.confidence,
  };
}

function outlookValues({ users, saturation, trend, forecast, outlook }: PlannedResult): Values {
  const { low, high } = outlook?.envelope ?? {};
  return {
    seconds_until: saturation.secondsUntil,
    trend: trend.perSecond,
    load_forecast: forecast?.load,
    response_forecast: forecast?.responseTime,
    throughput_forecast: forecast?.throughput,
    most_for_target: outlook?.mostForTarget,
    envelope_response_low: low?.responseTime,
    envelope_response_high: high?.responseTime,
    envelope_saturation_low: high && limitOf({ users, saturation: high.saturation }),
    envelope_saturation_high: low && limitOf({ users, saturation: low.saturation }),
  };
}
