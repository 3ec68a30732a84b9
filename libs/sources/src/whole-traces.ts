import { heaviestUsers, mergeSummaries, type WindowSummary } from '@kneepoint/windows';

/** Of one system, for its load vectors. */
export const MOST_USERS = 5000;

/** Each system's windows, merged into one as they come. */
export class WholeTraces {
  private readonly bySystem = new Map<string, WindowSummary>();

  add(summaries: readonly WindowSummary[]): this {
    for (const summary of summaries) {
      const earlier = this.bySystem.get(summary.system);
      const merged = earlier ? mergeSummaries(earlier, summary) : summary;
      if (merged.detail && merged.detail.users.length > 2 * MOST_USERS)
        merged.detail.users = heaviestUsers(merged.detail.users, MOST_USERS);
      this.bySystem.set(summary.system, merged);
    }
    return this;
  }

  get merged(): WindowSummary[] {
    return [...this.bySystem.values()];
  }
}
