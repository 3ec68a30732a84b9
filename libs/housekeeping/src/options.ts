import { remembered } from '@kneepoint/trace';
import { isUsualClass } from './usual';

const isUsual = remembered(isUsualClass);

export interface HousekeepingOptions {
  /** The classes that are housekeeping, besides the usual ones. */
  housekeeping?: RegExp | undefined;
  /** Count even the usual health checks, scrapes and upkeep as interactions. */
  allRequests?: boolean | undefined;
}

export function isHousekeepingClass(name: string, { housekeeping, allRequests }: HousekeepingOptions): boolean {
  // Unlike `test`, `search` keeps no place between calls if the pattern is global.
  const isNamed = housekeeping !== undefined && name.search(housekeeping) >= 0;
  return isNamed || (!allRequests && isUsual(name));
}
