import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';

/** Each system's windows, merged into one as they come. */
export class WholeTraces {
  private readonly bySystem = new Map<string, { summary: WindowSummary; windows: number }>();

  add(summaries: readonly WindowSummary[]): this {
    for (const summary of summaries) {
      const earlier = this.bySystem.get(summary.system);
      this.bySystem.set(summary.system, {
        summary: earlier ? mergeSummaries(earlier.summary, summary) : summary,
        windows: (earlier?.windows ?? 0) + 1,
      });
    }
    return this;
  }

  get merged(): { summary: WindowSummary; windows: number }[] {
    return [...this.bySystem.values()];
  }
}
