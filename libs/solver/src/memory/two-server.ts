/**
 * Brandwajn's two-server system (1977, section 3): jobs cycle between a CPU and a paging device, whose service is one
 * of two exponentials as a page must or need not be saved first.
 *
 * He solves the difference equations through their roots, which overflow. Here each queue length follows from the one
 * below, using that flow up across a level equals flow down, with positive terms only. Cost: jobs.
 */

/** Rates a second, with a given number of jobs sharing memory. */
export interface PagingRates {
  fault: number;
  /** A fault's two kinds of service. */
  services: { chance: number; rate: number }[];
}

/** The CPU's idle time over its busy time, which keeps its digits at both ends where a utilisation would not. */
export function twoServerIdleOdds({ fault, services }: PagingRates, jobs: number): number {
  const [plain, saving] = services as [PagingRates['services'][number], PagingRates['services'][number]];
  const [stayPlain, staySaving] = [fault / (fault + plain.rate), fault / (fault + saving.rate)];
  const leave =
    (plain.chance * plain.rate) / (fault + plain.rate) + (saving.chance * saving.rate) / (fault + saving.rate);

  // The weight of the latest level by kind of service, as a share of all the levels so far.
  let [atPlain, atSaving] = [plain.chance, saving.chance];
  for (let queued = 1; queued < jobs; queued++) {
    const level = (stayPlain * atPlain + staySaving * atSaving) / leave;
    atPlain = (stayPlain * (atPlain + plain.chance * level)) / (1 + level);
    atSaving = (staySaving * (atSaving + saving.chance * level)) / (1 + level);
  }
  return (fault * atPlain) / plain.rate + (fault * atSaving) / saving.rate;
}
