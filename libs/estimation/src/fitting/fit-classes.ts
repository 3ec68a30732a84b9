import type { Model, Station } from '@kneepoint/model';
import { BEYOND_CHANCE, OWN_CROWD_SWITCHING } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { ClassSummary } from '@kneepoint/windows';
import type { Weights } from '../counters/evidence';
import type { Fit, RequestClass } from '../fit';
import { totalPresentTime, totalVisits, usageAt } from '../usage';
import { relativeServiceTimes, type Visited, type Visitor } from './class-demands';
import type { LoadEstimate } from './estimate-load';
import { classNameOf, type Population } from './populations';

export interface ModelledStation extends Visited {
  station: Station & { visits: number; serviceTime: number };
  /** Beside counters: each class's share of its work, and the use that follows where no trace shows its stays. */
  weights?: Weights | undefined;
  usageOf?: ((visitor: ClassSummary) => RequestClass['usage'][number]) | undefined;
}

type UsageOf = (each: ClassSummary) => RequestClass['usage'];

function asVisitor(each: ClassSummary): Visitor {
  const { manner, usage, responses, thinks, switches } = each;
  if (manner === 'silent') return { usage, seconds: totalPresentTime(each) };
  // Users who switch between classes are all slowed alike.
  const isOwnCrowd = thinks.count > responses.count / 2 && switches < OWN_CROWD_SWITCHING * responses.count;
  return { usage, seconds: isOwnCrowd ? responses.count * (responses.mean + thinks.mean) : Infinity };
}

/** Returns a class's visits and demands an interaction, for any of these. */
export function shareOut(classes: readonly ClassSummary[], stations: readonly ModelledStation[]): UsageOf {
  const visitors = classes.map(asVisitor);
  const visitsTo = stations.map(({ station }) => classes.map((each) => usageAt(station.name, each)?.visits ?? 0));
  const times = stations.map((each, index) => {
    const margins = (visitsTo[index] ?? []).map((visits) => BEYOND_CHANCE.toModelApart / Math.sqrt(visits));
    const shares = relativeServiceTimes(visitors, each);
    // Equal service is the case that is solved exactly, so it is kept unless the classes plainly differ.
    const differ = shares.some((share, place) => Math.abs(share - 1) > (margins[place] ?? Infinity));
    return shares.map((share) => (differ ? share : 1) * each.station.serviceTime);
  });
  // Work that belongs to no class is still load, and is spread over those that visit the station.
  const unclaimed = stations.map(({ resource }, index) =>
    Math.max(1, resource.completions / sum(visitsTo[index] ?? [], (visits) => visits)),
  );
  return (each) => {
    // Jobs with no interactions go round for ever, and any length of lap will do.
    const laps = each.responses.count || totalVisits(each);
    const place = classes.indexOf(each);
    return stations.map(({ usageOf }, index) => {
      if (usageOf) return usageOf(each);
      const own = visitsTo[index]?.[place];
      const visits = own ? (own * (unclaimed[index] ?? 1)) / laps : 0;
      return { visits, demand: visits * (times[index]?.[place] ?? 0) };
    });
  };
}

/** The model's classes if there are several populations, and the kinds of request within one of them. */
export function fitClasses(
  populations: readonly Population[],
  stations: readonly ModelledStation[],
  duration: number,
  load: LoadEstimate,
): Pick<Fit, 'requests' | 'silent'> & Pick<Model, 'classes'> {
  const mixed = populations.find(({ kind, members }) => kind !== 'silent' && members.length > 1);
  const usageOfMember = shareOut(
    populations.flatMap(({ members }) => members),
    mixed ? stations : [],
  );
  const requests = mixed && {
    within: populations.length > 1 ? mixed.name : undefined,
    classes: mixed.members.map((each) => ({
      name: classNameOf(each),
      share: each.responses.count / mixed.totals.responses.count,
      usage: usageOfMember(each),
    })),
  };
  if (populations.length < 2) return { requests };

  const usageOf = shareOut(
    populations.map(({ totals }) => totals),
    stations,
  );
  const userSeconds = ({ kind, totals: { responses, thinks } }: Population): number =>
    kind === 'closed' || kind === 'batch' ? responses.count * (responses.mean + thinks.mean) : 0;
  const loadOf = (population: Population): Pick<Model, 'users' | 'thinkTime' | 'arrivalRate'> => {
    const { responses, thinks } = population.totals;
    if (population.kind === 'open') return { arrivalRate: responses.count / duration };
    if (population.kind === 'silent') return { users: totalPresentTime(population.totals) / duration, thinkTime: 0 };
    const users = ((load.users ?? 0) * userSeconds(population)) / sum(populations, userSeconds);
    return { users, thinkTime: population.kind === 'batch' ? 0 : thinks.mean };
  };
  const classes = populations.map((population) => {
    const usage = usageOf(population.totals);
    const entries = stations.map(({ station }, index) => {
      const { visits = 0, demand = 0 } = usage[index] ?? {};
      return [station.name, demand > 0 ? { visits, serviceTime: demand / visits } : { visits: 0 }] as const;
    });
    return { name: population.name, ...loadOf(population), stations: Object.fromEntries(entries) };
  });
  return { requests, classes, silent: populations.flatMap(({ kind, name }) => (kind === 'silent' ? name : [])) };
}
