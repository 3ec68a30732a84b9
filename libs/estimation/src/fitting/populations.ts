/** Sorts a window's classes into the populations that a model needs: sets of jobs that come and go alike. */
import { sum } from '@kneepoint/solver';
import { NO_CLASS, mergeClasses, type ClassSummary, type WindowSummary } from '@kneepoint/windows';

/** Where more interactions than this follow one of another class, classes are kinds of request, not of user. */
const SWITCHING = 0.02;
const OVERLAPPING = 0.1;
const FEWEST_THINKS = 5;

/** More than this many are pooled, since each multiplies the cost of a solution. */
const MOST_POPULATIONS = 8;

/** Mean jobs present. Less is a daemon's odd moment. */
const NOTABLE_BATCH = 0.05;

/** Visits and seconds at a station that belong to no interaction. */
export interface Background {
  visits: number;
  seconds: number;
}

export interface Population {
  name: string;
  kind: 'closed' | 'open' | 'batch' | 'silent';
  members: ClassSummary[];
  totals: ClassSummary;
}

export function classNameOf({ name, manner }: ClassSummary): string {
  if (manner === 'interactive') return name === NO_CLASS ? 'interactive' : name;
  if (manner === 'silent') return 'background';
  return name === NO_CLASS ? 'batch' : name;
}

export function hasOverlaps({ overlaps, thinks, firstRequests }: WindowSummary): boolean {
  return overlaps > OVERLAPPING * (thinks.count + firstRequests);
}

/** Empty for a summary that has no classes. */
export function populationsOf(window: WindowSummary): Population[] {
  const classes = window.detail?.classes ?? [];
  const ofManner = (manner: ClassSummary['manner']): ClassSummary[] => classes.filter((each) => each.manner === manner);
  const isOpen = (each: ClassSummary): boolean => hasOverlaps(window) || each.oneOffs > each.responses.count / 2;
  // Jobs that never think are batch only beside some that do.
  const isAllAlike = ofManner('interactive').length === 0 || hasOverlaps(window);
  const interactive = isAllAlike
    ? mergeByName([...ofManner('interactive'), ...ofManner('batch')])
    : ofManner('interactive');
  const [open, closed] = [interactive.filter(isOpen), interactive.filter((each) => !isOpen(each))];

  const areKindsOfUser =
    closed.length <= MOST_POPULATIONS &&
    closed.every(({ thinks }) => thinks.count >= FEWEST_THINKS) &&
    sum(closed, ({ switches }) => switches) <= SWITCHING * sum(closed, ({ responses }) => responses.count);
  const silent = ofManner('silent');
  const silentSeconds = sum(silent, ({ usage }) => sum(usage, ([, , present]) => present));
  const groups: [Population['kind'], ClassSummary[]][] = [
    ...(areKindsOfUser ? closed.map((each) => [each]) : [closed]).map((members): ['closed', ClassSummary[]] => [
      'closed',
      members,
    ]),
    ['open', open],
    ['batch', isAllAlike ? [] : ofManner('batch')],
    ['silent', interactive.length > 0 && silentSeconds >= NOTABLE_BATCH * window.duration ? silent : []],
  ];
  const taken = new Set<string>();
  return groups.flatMap(([kind, members]) => {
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

export function backgroundAt(station: string, populations: readonly Population[]): Background {
  const usage = populations.find(({ kind }) => kind === 'silent')?.totals.usage;
  const [, visits = 0, seconds = 0] = usage?.find(([name]) => name === station) ?? [];
  return { visits, seconds };
}
