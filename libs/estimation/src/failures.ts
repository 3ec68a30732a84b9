/** Failed requests load the system like any others, but only successes count as its work. */
import { mergeClasses, type Usage } from '@kneepoint/windows';
import { ratio } from './arithmetic';
import type { FittedFailures, RequestClass } from './fit';
import { relativeServiceTimes } from './fitting/class-demands';
import type { ModelledStation } from './fitting/fit-classes';
import type { Observation, RequestEvidence } from './observation';
import { usageAt } from './usage';

export function failuresIn(requests: RequestEvidence | undefined): number {
  return requests?.detail?.failures?.responses.count ?? 0;
}

export function successesIn({ interactions, requests, counted }: Observation): number {
  return interactions - (counted?.failures ?? failuresIn(requests));
}

/** Null if there was no success. */
export function meanSuccessTime({ responses, detail }: RequestEvidence): number | null {
  const failed = detail?.failures?.responses;
  if (!failed) return responses.count > 0 ? responses.mean : null;
  const seconds = Math.max(0, responses.count * responses.mean - failed.count * failed.mean);
  return ratio(seconds, responses.count - failed.count);
}

export function fitFailures(
  { interactions, requests, counted }: Observation,
  stations: readonly ModelledStation[],
): FittedFailures | undefined {
  // Counters do not say what a failure used, so it is taken to use what a success does.
  if (!requests && counted?.failures) return { share: counted.failures / interactions, successUsage: [], usage: [] };
  const failures = requests?.detail?.failures;
  if (!failures) return undefined;
  const successes = interactions - failures.responses.count;
  const classes = (requests.detail?.classes ?? []).filter(({ manner }) => manner !== 'silent');
  const succeeded = { usage: without(classes.reduce(mergeClasses).usage, failures.usage), seconds: Infinity };
  const failed = { usage: failures.usage, seconds: Infinity };

  const successUsage: RequestClass['usage'] = [];
  const usage: RequestClass['usage'] = [];
  for (const each of stations) {
    const [ofSuccess = 1, ofFailure = 1] = relativeServiceTimes([succeeded, failed], each);
    const visits = usageAt(each.station.name, succeeded)?.visits ?? 0;
    const failedVisits = usageAt(each.station.name, failed)?.visits ?? 0;
    const work = visits * ofSuccess * each.serviceTime;
    const failedWork = failedVisits * ofFailure * each.serviceTime;
    successUsage.push({ visits: visits / successes, demand: work / successes });
    usage.push({ visits: (visits + failedVisits) / interactions, demand: (work + failedWork) / interactions });
  }
  return { share: failures.responses.count / interactions, successUsage, usage };
}

function without(whole: readonly Usage[], part: readonly Usage[]): Usage[] {
  return whole.map(([station, visits, presentTime, busyTime]) => {
    const own = usageAt(station, { usage: part });
    const less = (total: number, amount = 0): number => Math.max(0, total - amount);
    return [station, less(visits, own?.visits), less(presentTime, own?.presentTime), less(busyTime, own?.busyTime), 0];
  });
}

/** An arrival rate counts every request, and results give that of the successes. */
export function successRateOf(
  { arrivalRate }: { arrivalRate: number | null },
  { interactions, failures }: { interactions: number; failures: number },
): number | null {
  return arrivalRate && failures > 0 ? arrivalRate * (1 - failures / interactions) : arrivalRate;
}
