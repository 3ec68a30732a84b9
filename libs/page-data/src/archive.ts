import { analyzeWindow, responseError } from '@kneepoint/analysis';
import { levelOf, type MemoryOptions } from '@kneepoint/estimation';
import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import type { Range, View } from './view';

/** A range is merged from whole blocks where it can be, so that a week costs little more than an hour. */
const BLOCK = 64;

/** A summary is kept as JSON, which takes less memory than its many small arrays. */
export type Stored = [end: number, summary: string];

interface Block {
  windows: Stored[];
  merged?: WindowSummary | undefined;
}

/** One system's summaries in order of time, from which any range can be modelled again. */
export class Archive {
  private readonly blocks: Block[] = [];

  constructor(stored: readonly Stored[] = []) {
    for (const each of stored) this.put(each);
  }

  get stored(): Stored[] {
    return this.blocks.flatMap(({ windows }) => windows);
  }

  /** Replaces any windows from this one on. */
  add(end: number, summary: WindowSummary): void {
    this.put([end, JSON.stringify({ ...summary, detail: summary.detail && { ...summary.detail, users: [] } })]);
  }

  /** Returns how many windows went. */
  dropOldest(): number {
    return this.blocks.length > 1 ? (this.blocks.shift()?.windows.length ?? 0) : 0;
  }

  /** `latest` lends what it has learnt of the stations. Nothing if the range holds no window. */
  view([from, to]: Range, latest: View, options: MemoryOptions): View | undefined {
    const merge = (windows: Stored[]): WindowSummary =>
      windows.map(([, text]) => JSON.parse(text) as WindowSummary).reduce(mergeSummaries);
    const parts = this.blocks.flatMap((block) => {
      const inside = block.windows.filter(([end]) => end >= from && end <= to);
      if (inside.length === 0) return [];
      return inside.length < block.windows.length ? merge(inside) : (block.merged ??= merge(inside));
    });
    if (parts.length === 0) return undefined;
    const summary = parts.reduce(mergeSummaries);
    const { result, fit, notes } = analyzeWindow(summary, {
      ...options,
      traits: summary.end > latest.traitsSince ? latest.traits : [],
    });
    const level = levelOf(result);
    return {
      ...latest,
      basis: {
        fit,
        findings: result.findings,
        notes,
        periods: [],
        seen: latest.basis.seen ?? (level === null ? null : [level, level]),
      },
      extent: result,
      result,
      fitError: responseError(result),
      secondsUntil: null,
    };
  }

  private put(stored: Stored): void {
    let last = this.blocks.at(-1);
    while (last && (last.windows.at(-1)?.[0] ?? Infinity) >= stored[0]) {
      last.merged = undefined;
      if (!last.windows.pop()) last = this.blocks.pop() && this.blocks.at(-1);
    }
    if (!last || last.windows.length >= BLOCK) {
      last = { windows: [] };
      this.blocks.push(last);
    }
    last.windows.push(stored);
    last.merged = undefined;
  }
}
