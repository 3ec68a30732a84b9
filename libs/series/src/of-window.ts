import { curveThrough, loadsAround } from '@kneepoint/planning';
import { limitOf, measureOf } from '@kneepoint/prediction';
import type { PlannedResult, PlannedWindow } from '@kneepoint/tracking';
import { describeUpgrade } from '@kneepoint/wording';
import { sizesOf, sizingValues } from './of-sizing';
import { spansOf } from './of-spans';
import { percentileValues } from './percentile-values';
import { reading, type Reading, type ValuesOf } from './reading';
import { systemValues } from './system-values';

const CURVE_STEPS = 20;

/** Every reading has the label `system`, and the time of the window's end. */
export function seriesOfWindow(window: PlannedWindow): Reading[] {
  const { result } = window;
  const { system, end } = result;
  return [
    reading('system', end, { system }, { ...systemValues(result), ...sizingValues(result) }),
    ...stationsOf(result),
    ...pathOf(result),
    ...transitionsOf(result),
    ...curveOf(window),
    ...aheadOf(window),
    ...classesOf(result),
    ...upgradesOf(result),
    ...sizesOf(result),
    ...usersOf(result),
    ...spansOf(result),
    reading('pipeline', end, { system }, result.skipped),
  ];
}

function stationsOf({ system, end, stations }: PlannedResult): Reading[] {
  return stations.map((station) => {
    const { observed, predicted } = station;
    const values: ValuesOf<'station'> = {
      kind: station.kind,
      servers: station.servers === 'infinite' ? null : station.servers,
      visits: station.visits,
      service_time: station.serviceTime,
      service_variability: station.serviceVariability,
      utilization_observed: observed.utilization,
      utilization_predicted: predicted.utilization,
      queue_observed: observed.queueLength,
      queue_predicted: predicted.queueLength,
      residence_observed: observed.residenceTime,
      residence_predicted: predicted.residenceTime,
    };
    return reading('station', end, { system, station: station.name }, values);
  });
}

function pathOf({ system, end, criticalPath = [] }: PlannedResult): Reading[] {
  return criticalPath.map(({ name, time }) => reading('path', end, { system, station: name }, { critical_time: time }));
}

function transitionsOf({ system, end, transitions }: PlannedResult): Reading[] {
  return Object.entries(transitions).flatMap(([source, row]) =>
    Object.entries(row).map(([target, probability]) =>
      reading('transition', end, { system, source, target }, { probability }),
    ),
  );
}

function curveOf({ result, fit }: PlannedWindow): Reading[] {
  const limit = limitOf(result);
  if (!fit || !limit) return [];
  const measure = measureOf(result);
  const curve = curveThrough(fit, measure, loadsAround(limit, measure, CURVE_STEPS));
  return curve.map(({ load, responseTime, throughput }, index) => {
    const step = String(index + 1).padStart(2, '0');
    const values: ValuesOf<'curve'> = {
      load,
      users: measure === 'users' ? load : null,
      arrival_rate: measure === 'arrivalRate' ? load : null,
      response_predicted: responseTime,
      throughput_predicted: throughput,
    };
    return reading('curve', result.end, { system: result.system, step }, values);
  });
}

function aheadOf({ result: { system, end, outlook }, ahead = [] }: PlannedWindow): Reading[] {
  return ahead.map(({ seconds, load, interval: [low, high], demandGrowth }, week) => {
    const limit = outlook?.safeLimit && outlook.safeLimit / demandGrowth;
    const values = { wait: seconds, peak: load, peak_low: low, peak_high: high, limit };
    return reading('ahead', end, { system, week: String(week).padStart(2, '0') }, values);
  });
}

function classesOf({ system, end, classes }: PlannedResult): Reading[] {
  return classes.map(({ name, interactions, observed, predicted }) => {
    const values: ValuesOf<'class'> = {
      interactions,
      response_observed: observed.responseTime,
      response_predicted: predicted.responseTime,
      throughput_observed: observed.throughput,
      throughput_predicted: predicted.throughput,
      ...percentileValues(observed.percentiles, predicted.percentiles),
    };
    return reading('class', end, { system, class: name }, values);
  });
}

function upgradesOf({ system, end, outlook }: PlannedResult): Reading[] {
  return (outlook?.upgrades ?? []).map((upgrade, index) => {
    const { capacity, gain } = upgrade;
    const labels = { system, rank: String(index + 1) };
    return reading('upgrade', end, labels, { upgrade: describeUpgrade(upgrade), capacity, gain });
  });
}

function usersOf({ system, end, heaviestUsers }: PlannedResult): Reading[] {
  return heaviestUsers.flatMap(({ job, load: shares }, index) =>
    Object.entries(shares).map(([station, load]) =>
      reading('user', end, { system, rank: String(index + 1), station }, { job, load }),
    ),
  );
}
