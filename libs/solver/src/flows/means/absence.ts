/**
 * What a request finds missing at each queue because it is not there itself. By the arrival theorem it finds the
 * network as with one user fewer. Which queues lose that user follows from how steeply each grows with load: a
 * saturated one loses nearly all of it. Schweitzer's method shares it by queue length, and errs by a quarter at the
 * knee.
 */
import { ratio } from '../../numerics/basics';
import { solveLinear } from '../../numerics/linear';
import type { FlowNetwork } from '../flow-network';
import type { Presence, Queue, Source } from '../resources';

export function findAbsence({ flows, queues }: FlowNetwork): void {
  const users: number[] = [];
  for (const { source } of flows) if (source.users !== undefined) source.index = users.push(source.users) - 1;
  const slowing = users.length > 0 ? slowingOf(users, queues) : [];
  for (const queue of queues) shareOut(queue, slowing);
}

/** The inverse of the users that class `row` gains as the logarithm of class `column`'s rate rises by 1. */
function slowingOf(users: readonly number[], queues: readonly Queue[]): number[][] {
  const growth = diagonal(users);
  for (const queue of queues) {
    const steepness = queue.count * queue.line * queue.elasticity;
    for (const row of queue.classes) {
      if (!isClosed(row)) continue;
      const entries = growth[sourceOf(row).index]!;
      for (const column of queue.classes)
        if (isClosed(column)) entries[sourceOf(column).index]! += row.share * steepness * column.share;
    }
  }
  return users.length === 1 ? [[1 / growth[0]![0]!]] : solveLinear(growth, diagonal(users.map(() => 1)));
}

function diagonal(values: readonly number[]): number[][] {
  const rows: number[][] = [];
  for (let row = 0; row < values.length; row++) {
    const entries: number[] = [];
    for (let column = 0; column < values.length; column++) entries.push(row === column ? values[row]! : 0);
    rows.push(entries);
  }
  return rows;
}

function isClosed(presence: Presence): boolean {
  return sourceOf(presence).users !== undefined;
}

function shareOut(queue: Queue, slowing: number[][]): void {
  const load = queue.load * queue.count;
  queue.pinned = 0;
  queue.feedback = 0;
  for (const absent of queue.classes) {
    if (!isClosed(absent)) continue;
    const { index, users } = sourceOf(absent);
    let drop = 0;
    let relief = 0;
    let thinning = 0;
    for (const other of queue.classes) {
      if (!isClosed(other)) continue;
      const fall = slowing[sourceOf(other).index]![index]!;
      drop += ratio(other.load, load) * fall;
      thinning += other.share * fall;
      relief += (other.line / queue.count) * fall;
    }
    const shortening = queue.line * queue.elasticity * thinning;
    for (const use of absent.uses) {
      use.drop = drop;
      use.relief = relief + shortening;
    }
    queue.pinned += absent.share * shortening;
    queue.feedback += (ratio(absent.load, load) * absent.line) / users!;
  }
}

function sourceOf({ group }: Presence): Source {
  return group as Source;
}
