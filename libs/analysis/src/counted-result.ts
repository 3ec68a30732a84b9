/** What counters add to a window's result: its classes, and what each costs. */
import { ratio, type ClassCost, type Estimation, type Observation } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import type { Outcome } from '@kneepoint/prediction';
import type { ClassResult, WindowResult } from './window-result';

export function withCounted(result: WindowResult, estimation: Estimation, outcome: Outcome | undefined): WindowResult {
  const { observation, isResponseMeasured } = estimation;
  const { counted, requests } = observation;
  if (!counted) return result;
  const classes = requests ? result.classes : classesOf(observation, outcome);
  return {
    ...result,
    classes: classes.map((each) => ({ ...each, stations: demandsOf(each, estimation) })),
    counters: { seconds: counted.counters.seconds, tracedShare: counted.tracedShare ?? null, isResponseMeasured },
  };
}

function classesOf({ counted, duration }: Observation, outcome: Outcome | undefined): ClassResult[] {
  const kinds = counted?.kinds ?? [];
  return (kinds.length < 2 ? [] : kinds).map(({ name, interactions, responseTime }) => {
    const predicted = outcome?.classes?.find((each) => each.name === name);
    return {
      name,
      kind: 'open',
      interactions: Math.round(interactions),
      thinkTime: null,
      observed: { responseTime, throughput: ratio(interactions, duration), percentiles: null },
      predicted: {
        responseTime: predicted?.responseTime ?? null,
        throughput: predicted?.throughput ?? null,
        percentiles: predicted?.percentiles ?? null,
      },
      stations: [],
    };
  });
}

/** A counted station is left out where nothing tells the classes apart there. */
function demandsOf(own: ClassResult, estimation: Estimation): ClassResult['stations'] {
  const costIn = (costs: readonly ClassCost[] = []): ClassCost | undefined =>
    costs.find(({ name }) => name === own.name);
  return estimation.stations.flatMap(({ station: { name }, resource, weights, traits }) => {
    if (resource.stays) return findNamed(own.stations, name) ?? [];
    const weight = weights?.get(own.name);
    const { visits, serviceTime } = findNamed(estimation.estimates, name) ?? {};
    const isGuess = resource.meter?.counted.kind === 'pool' && !traits.counted?.costs;
    if (weight === undefined || isGuess || !visits || !serviceTime) return [];
    const demand = weight * visits * serviceTime;
    // Costs are learnt over all loads. Each window's own demand sets their level, and that of their parts.
    const learnt = costIn(traits.counted?.costs);
    const scale = learnt?.cost ? demand / learnt.cost : 1;
    const consumers = (traits.counted?.consumerCosts ?? []).flatMap(([consumer, costs]) => {
      const part = costIn(costs);
      return part ? { name: consumer, demand: scale * part.cost, error: scale * part.error } : [];
    });
    return {
      name,
      visits,
      demand,
      ...(learnt && { error: scale * learnt.error }),
      ...(consumers.length > 0 && { consumers }),
    };
  });
}
