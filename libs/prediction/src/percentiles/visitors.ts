import type { Fit } from '@kneepoint/estimation';
import { sum, type ClassSolution, type Solution } from '@kneepoint/solver';
import { residencesOfRequests } from '../class-outcomes';

/** Each costs as much as a whole distribution, so rarer kinds of request are pooled. */
const MOST_KINDS = 8;

/** An interaction's visits to one station, and its seconds of service and of residence there, as fitted. */
export interface Use {
  visits: number;
  demand: number;
  residenceTime: number;
}

/** Interactions that use the stations alike: a class, or one kind of request within it. */
export interface Visitor {
  /** Its class's place in the model; 0 if there are none. */
  classIndex: number;
  isCounted: boolean;
  isOpen: boolean;
  throughput: number;
  /** In the order of the stations. */
  uses: Use[];
}

export function visitorsOf(fit: Fit, solution: Solution): Visitor[] {
  const { model, requests, silent = [] } = fit;
  return (solution.classes ?? [solution]).flatMap((solved, classIndex) => {
    const own = model.classes?.[classIndex];
    const traits = { classIndex, isCounted: !own || !silent.includes(own.name), isOpen: solved.users === null };
    // Kinds tell which stations' times go together. One station's own shape holds them all already.
    const hasKinds = requests !== undefined && requests.within === own?.name && model.stations.length > 1;
    if (hasKinds) return kindsOf(fit, solved).map((kind) => ({ ...traits, ...kind }));

    const uses = model.stations.map((station, index): Use => {
      // Where demand moves with load, a solved class has its longer service written as more visits.
      const { visits = 0, serviceTime = station.serviceTime ?? 0 } = own?.stations?.[station.name] ?? station;
      return { visits, demand: visits * serviceTime, residenceTime: solved.stations[index]?.residenceTime ?? 0 };
    });
    return [{ ...traits, throughput: solved.throughput, uses }];
  });
}

type Kind = Pick<Visitor, 'throughput' | 'uses'>;

function kindsOf(fit: Fit, whole: Pick<ClassSolution, 'throughput' | 'stations'>): Kind[] {
  const residences = residencesOfRequests(fit, whole);
  const kinds = (fit.requests?.classes ?? []).map(({ share, usage }, kind) => ({
    throughput: share * whole.throughput,
    uses: usage.map(({ visits, demand }, index) => ({ visits, demand, residenceTime: residences[kind]?.[index] ?? 0 })),
  }));
  const ranked = kinds
    .filter(({ throughput }) => throughput > 0)
    .sort((left, right) => right.throughput - left.throughput);
  if (ranked.length <= MOST_KINDS) return ranked;
  return [...ranked.slice(0, MOST_KINDS - 1), pooled(ranked.slice(MOST_KINDS - 1), whole.stations.length)];
}

function pooled(kinds: readonly Kind[], stations: number): Kind {
  const throughput = sum(kinds, (kind) => kind.throughput);
  const uses = Array.from({ length: stations }, (_, index): Use => {
    const mean = (field: keyof Use): number =>
      sum(kinds, (kind) => kind.throughput * (kind.uses[index]?.[field] ?? 0)) / throughput;
    return { visits: mean('visits'), demand: mean('demand'), residenceTime: mean('residenceTime') };
  });
  return { throughput, uses };
}
