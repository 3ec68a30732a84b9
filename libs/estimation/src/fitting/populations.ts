/** Sorts a window's classes into the populations that a model needs: sets of jobs that come and go alike. */
import { FEWEST_THINKS, NOTABLE_BATCH, OVERLAPPING_SHARE, SWITCHING_SHARE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { NO_CLASS, mergeClasses, type ClassSummary } from '@kneepoint/windows';
import type { RequestEvidence } from '../observation';
import { totalPresentTime } from '../usage';

/** More than this many are pooled, since each multiplies the cost of a solution. */
const MOST_POPULATIONS = 8;

export interface Population {
  name: string;
  kind: 'closed' | 'open' | 'batch' | 'silent';
  members: ClassSummary[];
  totals: ClassSummary;
}

type Group = Pick<Population, 'kind' | 'members'>;

export function classNameOf({ name, manner }: Pick<ClassSummary, 'name' | 'manner'>): string {
  if (manner === 'interactive') return name === NO_CLASS ? 'interactive' : name;
  if (manner === 'silent') return 'background';
  return name === NO_CLASS ? 'batch' : name;
}

export function hasOverlaps({ overlaps, thinks, firstRequests }: RequestEvidence): boolean {
  return overlaps > OVERLAPPING_SHARE * (thinks.count + firstRequests);
}

/** Empty where nothing is known of classes. */
export function populationsOf(requests: RequestEvidence | undefined): Population[] {
  if (!requests?.detail) return [];
  const { classes } = requests.detail;
  const ofManner = (manner: ClassSummary['manner']): ClassSummary[] => classes.filter((each) => each.manner === manner);
  const isOpen = (each: ClassSummary): boolean => hasOverlaps(requests) || each.oneOffs > each.responses.count / 2;
  // Jobs that never think are batch only beside some that do.
  const isAllAlike = ofManner('interactive').length === 0 || hasOverlaps(requests);
  const interactive = isAllAlike
    ? mergeByName([...ofManner('interactive'), ...ofManner('batch')])
    : ofManner('interactive');
  const closed = interactive.filter((each) => !isOpen(each));
  const crowds = areKindsOfUser(closed) ? closed.map((each) => [each]) : [closed];
  const silent = ofManner('silent');
  const hasBackground = interactive.length > 0 && sum(silent, totalPresentTime) >= NOTABLE_BATCH * requests.duration;
  return named([
    ...crowds.map((members): Group => ({ kind: 'closed', members })),
    { kind: 'open', members: interactive.filter(isOpen) },
    { kind: 'batch', members: isAllAlike ? [] : ofManner('batch') },
    { kind: 'silent', members: hasBackground ? silent : [] },
  ]);
}

/** Or else they are kinds of request, between which the same users switch. */
function areKindsOfUser(closed: readonly ClassSummary[]): boolean {
  return (
    closed.length <= MOST_POPULATIONS &&
    closed.every(({ thinks }) => thinks.count >= FEWEST_THINKS) &&
    sum(closed, ({ switches }) => switches) <= SWITCHING_SHARE * sum(closed, ({ responses }) => responses.count)
  );
}

function named(groups: readonly Group[]): Population[] {
  const taken = new Set<string>();
  return groups.flatMap(({ kind, members }) => {
    if (members.length === 0) return [];
    const totals = members.reduce(mergeClasses);
    let name = members.length === 1 || kind === 'silent' ? classNameOf(totals) : `all ${kind}`;
    while (taken.has(name)) name += ` (${kind})`;
    taken.add(name);
    return [{ name, kind, members, totals }];
  });
}

function mergeByName(classes: readonly ClassSummary[]): ClassSummary[] {
  const names = [...new Set(classes.map(({ name }) => name))];
  return names.map((name) => ({
    ...classes.filter((each) => each.name === name).reduce(mergeClasses),
    manner: 'interactive',
  }));
}
