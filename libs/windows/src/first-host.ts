import { OUTSIDE } from '@kneepoint/trace';

/** The same in any order. A service whose spans are sometimes lost looks like an outside call then, and is not one. */
export function firstHost(left: string | undefined, right: string | undefined): string | undefined {
  if (left === right || right === OUTSIDE) return left;
  if (left === OUTSIDE || left === undefined) return right;
  return right === undefined || left < right ? left : right;
}
