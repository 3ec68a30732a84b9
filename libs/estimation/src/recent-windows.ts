import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import { analyzeWindow } from './analyze-window';
import { estimateUsers, missesUsers } from './estimate-users';
import type { WindowResult } from './window-result';

/** The saturation point's standard error is about sqrt(2 / interactions): 14% from a hundred, and 2% from these. */
const INTERACTIONS_TO_POOL = 5000;

const MOST_WINDOWS = 10_000;
const NEGLIGIBLE_UNDERCOUNT = 0.001;

/** One system's latest windows: as few as give a steady saturation point, so that it still describes the present. */
export class RecentWindows {
  private readonly windows: WindowSummary[];
  private interactions: number;

  constructor(first: WindowSummary) {
    this.windows = [first];
    this.interactions = first.responses.count;
  }

  add(summary: WindowSummary): void {
    this.windows.push(summary);
    this.interactions += summary.responses.count;
    for (let [oldest] = this.windows; oldest; [oldest] = this.windows) {
      const remaining = this.interactions - oldest.responses.count;
      if (remaining < INTERACTIONS_TO_POOL && this.windows.length <= MOST_WINDOWS) return;
      this.windows.shift();
      this.interactions = remaining;
    }
  }

  /** `usersNow` comes from the latest window that saw all its users, which those near the trace's ends do not. */
  analyze(): { result: WindowResult; usersNow: number | null } {
    const pooled = this.windows.reduce(mergeSummaries);
    const { result } = analyzeWindow(pooled);
    const latestWhole = this.windows.findLast(
      (window) => !missesUsers({ ...window, thinks: pooled.thinks }, NEGLIGIBLE_UNDERCOUNT),
    );
    return { result, usersNow: (latestWhole && estimateUsers(latestWhole, []).users) ?? result.users };
  }
}
