import { classNameOf, ratio, shareOut, type Estimation } from '@kneepoint/estimation';
import type { Outcome } from '@kneepoint/prediction';
import { observedPercentiles, type WindowSummary } from '@kneepoint/windows';
import type { ClassResult } from './window-result';

/** Empty unless there are several. */
export function describeClasses(
  window: WindowSummary,
  { populations, stations }: Estimation,
  outcome?: Outcome,
): ClassResult[] {
  // Only one population's kinds of request are modelled apart.
  const split = populations.find(({ kind, members }) => kind !== 'silent' && members.length > 1);
  const classes = populations.flatMap((population) => {
    const { name, kind, members, totals } = population;
    return population === split
      ? members.map((each) => ({ name: classNameOf(each), kind, totals: each }))
      : { name, kind, totals };
  });
  if (classes.length < 2) return [];
  const usageOf = shareOut(
    classes.map(({ totals }) => totals),
    stations,
  );
  return classes.map(({ name, kind, totals }): ClassResult => {
    const { count, mean } = totals.responses;
    const predicted = outcome?.classes?.find((each) => each.name === name);
    const usage = kind === 'silent' ? [] : usageOf(totals);
    return {
      name,
      kind: kind === 'silent' ? 'batch' : kind,
      interactions: count,
      thinkTime: totals.thinks.count > 0 && kind !== 'open' ? totals.thinks.mean : null,
      observed: {
        responseTime: count > 0 ? mean : null,
        throughput: count > 0 ? ratio(count, window.duration) : null,
        percentiles: observedPercentiles([totals]),
      },
      predicted: {
        responseTime: predicted?.responseTime ?? null,
        throughput: predicted?.throughput ?? null,
        percentiles: predicted?.percentiles ?? null,
      },
      stations: usage.map((each, index) => ({ name: stations[index]?.station.name ?? '', ...each })),
    };
  });
}
