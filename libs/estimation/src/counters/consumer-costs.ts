/**
 * What each class costs each process or service. A host's counter holds all of their noise and everyone else's, so the
 * sum of these parts, and of the work that is nobody's, gives a class's whole cost better than the whole does.
 */
import { sum } from '@kneepoint/solver';
import { learnUse, type ClassCost } from './learn-use';
import type { UseRow } from './slices';

/** Each list of rows is of one load. */
type Lists = readonly (readonly UseRow[])[];

export interface ConsumerCosts {
  consumerCosts: [consumer: string, costs: ClassCost[]][];
  /** Absent unless every part was counted whenever the whole was. */
  costs?: ClassCost[] | undefined;
}

export function learnConsumerCosts(whole: Lists, parts: ReadonlyMap<string, Lists>): ConsumerCosts {
  const consumerCosts: ConsumerCosts['consumerCosts'] = [];
  let rest: Lists | undefined = whole;
  for (const [consumer, lists] of parts) {
    const { costs } = learnUse(lists, true);
    if (!costs) continue;
    consumerCosts.push([consumer, costs]);
    rest = rest && without(rest, lists);
  }
  const [, first] = consumerCosts[0] ?? [];
  if (!first || !rest) return { consumerCosts };

  const rows = rest.flat();
  const mean = sum(rows, ({ work }) => work) / sum(rows, ({ requests }) => requests);
  const unclaimed = learnUse(rest, true).costs ?? first.map(({ name }) => ({ name, cost: mean, error: mean }));
  const all = [...consumerCosts.flatMap(([, costs]) => costs), ...unclaimed];
  const costs = first.map(({ name }) => {
    const own = all.filter((each) => each.name === name);
    return { name, cost: sum(own, ({ cost }) => cost), error: Math.hypot(...own.map(({ error }) => error)) };
  });
  return { consumerCosts, costs };
}

function without(whole: Lists, part: Lists): Lists | undefined {
  const isAligned = whole.every(
    (rows, load) =>
      rows.length === part[load]?.length && rows.every((row, index) => row.seconds === part[load]?.[index]?.seconds),
  );
  if (!isAligned) return undefined;
  return whole.map((rows, load) =>
    rows.map((row, index) => ({ ...row, work: Math.max(0, row.work - (part[load]?.[index]?.work ?? 0)) })),
  );
}
