/** Turns the settings of what-ifs, targets and forecasts into the libraries' options. */
import type { Scenario } from '@kneepoint/prediction';
import { InputError } from '@kneepoint/trace';
import type { TrackingOptions } from '@kneepoint/tracking';
import type { Settings } from './catalogue';

export const TRACKING_SETTINGS = ['target', 'percentile', 'horizon', 'memory', 'jobSize'] as const;

export const WHAT_IF_SETTINGS = [
  'users',
  'arrivalRate',
  'thinkTime',
  'withServers',
  'faster',
  'mix',
  'withMemory',
] as const;

export function trackingOptions({
  target,
  percentile,
  horizon,
  memory,
  jobSize,
}: Settings<(typeof TRACKING_SETTINGS)[number]>): TrackingOptions {
  if (percentile && !target) throw new InputError('--percentile needs --target, such as --target 500ms');
  if (jobSize && !memory) throw new InputError('--job-size needs --memory');
  return { target: target ? { seconds: target, percentile } : undefined, horizon, memory, jobSize };
}

export function scenarioOf(settings: Settings<(typeof WHAT_IF_SETTINGS)[number]>): Scenario {
  const { users, arrivalRate, thinkTime, withServers: servers, faster: speed, mix, withMemory: memory } = settings;
  return { users, arrivalRate, thinkTime, servers, speed, mix, memory };
}
