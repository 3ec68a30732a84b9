import { HOUSEKEEPING } from '@kneepoint/priors';
import { compareKeys } from '@kneepoint/trace';
import { MOST_NAMES_LISTED, finding, type Finding } from '@kneepoint/wording';

export const MOST_CLASSES_REMEMBERED = 10_000;

/** Requests that were taken for housekeeping, that were kept for want of any other, and that were real. */
export class HousekeepingTally {
  kept = 0;
  real = 0;
  readonly takenByClass = new Map<string, number>();
  private taken = 0;

  countTaken(name: string): void {
    this.taken++;
    const count = this.takenByClass.get(name) ?? 0;
    if (count > 0 || this.takenByClass.size < MOST_CLASSES_REMEMBERED) this.takenByClass.set(name, count + 1);
  }

  findings(): Finding[] {
    const { taken, kept, real } = this;
    const findings: Finding[] = [];
    if (taken > 0) {
      const classes = [...this.takenByClass]
        .map(([name, count]) => ({ name, count }))
        .sort((left, right) => right.count - left.count || compareKeys(left.name, right.name))
        .slice(0, MOST_NAMES_LISTED);
      const severity = taken > HOUSEKEEPING.mostPerInteraction * real ? 'warning' : 'info';
      findings.push(finding('housekeeping', { count: taken, requests: taken + kept + real, classes }, severity));
    }
    if (kept > 0) findings.push(finding('only-housekeeping', { count: kept }));
    return findings;
  }
}
