import type { Fit } from '@kneepoint/estimation';
import type { Model } from '@kneepoint/model';
import { sum } from '@kneepoint/solver';

export type ModelClass = NonNullable<Model['classes']>[number];

/** Closed classes that grow with the users: those that think, or all if none does. */
export function growingClasses({ model, silent = [] }: Fit): ModelClass[] {
  const closed = (model.classes ?? []).filter(({ name, users }) => users !== undefined && !silent.includes(name));
  const thinkers = closed.filter(({ thinkTime = model.thinkTime }) => thinkTime);
  return thinkers.length > 0 ? thinkers : closed;
}

/** The users who never think, and keep their number while the others grow. */
export function batchJobsIn(fit: Fit): number {
  const growing = growingClasses(fit);
  return sum(fit.model.classes ?? [], (each) =>
    growing.includes(each) || fit.silent?.includes(each.name) ? 0 : (each.users ?? 0),
  );
}
