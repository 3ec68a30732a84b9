import { responseError } from '@kneepoint/analysis';
import { loadsAround, responseCurve } from '@kneepoint/planning';
import { limitIntervalOf, limitOf, measureOf } from '@kneepoint/prediction';
import type { PlannedResult, PlannedWindow } from '@kneepoint/tracking';
import { skippedFindings, type StageHealth } from '@kneepoint/windows';
import { describeUpgrade, warningOf } from '@kneepoint/wording';
import type { IPoint } from 'influx';

const CURVE_STEPS = 20;

type Fields = Record<string, number | string | boolean | null>;

/**
 * Line protocol cannot carry a control character in a tag, nor a backslash that would escape what follows it. Those
 * are percent-encoded, and so is a percent sign that would pass for one of them, which keeps different names apart.
 */
const UNWRITABLE = /\p{Cc}|\\(?=$|[\\, ="'])|%(?=[0-9A-F]{2})/gu;

function writable(name: string): string {
  return name.replace(UNWRITABLE, encodeURIComponent);
}

/** Series and timestamp depend only on the system and the window's end, so writing a window again overwrites it. */
export function toPoints({ result, fit }: PlannedWindow): IPoint[] {
  const { users, observed, predicted, saturation } = result;
  const [measure, limit] = [measureOf(result), limitOf(result)];
  const level = result[measure];
  const curve = fit && limit ? responseCurve(fit, {}, loadsAround(limit, measure, CURVE_STEPS)) : [];
  // These have fields of their own, and depend on how the events travelled, not on what they say.
  const aboutSkipping = skippedFindings(result.skipped).map(warningOf);
  const point = (measurement: string, names: Record<string, string>, fields: Fields): IPoint => ({
    measurement,
    tags: Object.fromEntries(
      Object.entries({ system: result.system, ...names }).map(([tag, name]) => [tag, writable(name)]),
    ),
    // InfluxDB has no null: an unknown value is an absent field.
    fields: Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== null)),
    timestamp: timestampOf(result.end),
  });

  return [
    point(
      'kneepoint_system',
      {},
      {
        users,
        think_time: result.thinkTime,
        interactions: result.interactions,
        duration: result.duration,
        response_observed: observed.responseTime,
        response_predicted: predicted.responseTime,
        throughput_observed: observed.throughput,
        throughput_predicted: predicted.throughput,
        saturation_users: saturation.users,
        saturation_users_moore: saturation.mooreUsers,
        saturation_throughput: saturation.throughput,
        headroom_users: saturation.users === null || users === null ? null : saturation.users - users,
        load: limit && level && level / limit,
        arrival_rate: result.arrivalRate,
        ...planningFields(result),
        response_error: responseError(result),
        bottleneck: saturation.bottleneck && writable(saturation.bottleneck),
        modelled: predicted.responseTime !== null,
        warnings: result.warnings.filter((warning) => !aboutSkipping.includes(warning)).join(' '),
      },
    ),
    ...result.stations.map((station) =>
      point(
        'kneepoint_station',
        { station: station.name },
        {
          kind: station.kind,
          servers: station.servers === 'infinite' ? null : station.servers,
          visits: station.visits,
          service_time: station.serviceTime,
          service_variability: station.serviceVariability,
          utilization_observed: station.observed.utilization,
          utilization_predicted: station.predicted.utilization,
          queue_observed: station.observed.queueLength,
          queue_predicted: station.predicted.queueLength,
          residence_observed: station.observed.residenceTime,
          residence_predicted: station.predicted.residenceTime,
        },
      ),
    ),
    ...Object.entries(result.transitions).flatMap(([source, row]) =>
      Object.entries(row).map(([target, probability]) =>
        point('kneepoint_transition', { source, target }, { probability }),
      ),
    ),
    // A series for each step, not for each number of users, keeps the number of series fixed.
    ...curve.map(({ load, responseTime, throughput }, index) =>
      point(
        'kneepoint_curve',
        { step: String(index + 1).padStart(2, '0') },
        {
          [measure === 'users' ? 'users' : 'arrival_rate']: load,
          load,
          response_predicted: responseTime,
          throughput_predicted: throughput,
        },
      ),
    ),
    ...result.classes.map((each) =>
      point(
        'kneepoint_class',
        { class: each.name },
        {
          interactions: each.interactions,
          response_observed: each.observed.responseTime,
          response_predicted: each.predicted.responseTime,
          throughput_observed: each.observed.throughput,
          throughput_predicted: each.predicted.throughput,
        },
      ),
    ),
    // Ranks, not names, are the tags, so that users who come and go do not add series.
    ...(result.outlook?.upgrades ?? []).map((each, index) =>
      point(
        'kneepoint_upgrade',
        { rank: String(index + 1) },
        { upgrade: writable(describeUpgrade(each)), capacity: each.capacity, gain: each.gain },
      ),
    ),
    ...result.heaviestUsers.flatMap(({ job, load }, index) =>
      Object.entries(load).map(([station, share]) =>
        point('kneepoint_user', { rank: String(index + 1), station }, { job: writable(job), load: share }),
      ),
    ),
    point('kneepoint_pipeline', {}, result.skipped),
  ];
}

function planningFields({ users, intervals, saturation, trend, forecast, outlook }: PlannedResult): Fields {
  const limits = limitIntervalOf({ users, intervals });
  const { low, high } = outlook?.envelope ?? {};
  return {
    response_low: intervals.responseTime?.[0] ?? null,
    response_high: intervals.responseTime?.[1] ?? null,
    saturation_low: limits?.[0] ?? null,
    saturation_high: limits?.[1] ?? null,
    saturation_steady: outlook?.limit ?? null,
    seconds_until: saturation.secondsUntil,
    trend: trend.perSecond,
    load_forecast: forecast?.load ?? null,
    response_forecast: forecast?.responseTime ?? null,
    throughput_forecast: forecast?.throughput ?? null,
    most_for_target: outlook?.mostForTarget ?? null,
    envelope_response_low: low?.responseTime ?? null,
    envelope_response_high: high?.responseTime ?? null,
    envelope_saturation_low: high ? limitOf({ users, saturation: high.saturation }) : null,
    envelope_saturation_high: low ? limitOf({ users, saturation: low.saturation }) : null,
  };
}

/** The statement that removes all of a window's points. */
export function toErasure({ system, end }: { system: string; end: number }): string {
  const literal = writable(system).replace(/['\\]/g, '\\$&');
  return `DELETE FROM /^kneepoint_/ WHERE "system" = '${literal}' AND time = ${timestampOf(end)}000`;
}

export function toHealthPoint({ stage, partition, time, ...fields }: StageHealth): IPoint {
  return {
    measurement: 'kneepoint_stage',
    tags: { stage: writable(stage), partition: String(partition) },
    fields,
    timestamp: timestampOf(time),
  };
}

/** In microseconds, and as text because the client takes the number 0 for "now". */
function timestampOf(seconds: number): string {
  return String(Math.round(seconds * 1e6));
}
