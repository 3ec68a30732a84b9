/** Counts of everything that was dropped, mended or is worth knowing. */
import { compareKeys, type CalleeRow } from '@kneepoint/trace';
import { IdSpread } from './id-spread';

const MOST_CALLEES_WATCHED = 1000;
const MOST_CALLEES_A_TRACE = 100;

type Calls = { answered: number; unanswered: number };

export interface SavedTally {
  counts: Record<string, unknown>;
  calls: [callee: string, Calls][];
}

/** Where each system's spans are counted. */
export interface Tallies {
  of(system: string): SpanTally;
}

export class SpanTally implements Tallies {
  spans = 0;
  traces = 0;
  interactions = 0;
  repeated = 0;
  unfinished = 0;
  unfinishedRoots = 0;
  orphans = 0;
  adopted = 0;
  rootless = 0;
  skewed = 0;
  largestSkew = 0;
  rounded = 0;
  parallel = 0;
  background = 0;
  sampled = 0;
  leastShare = 1;
  withoutJob = 0;
  unnamed = 0;
  withoutSystem = 0;
  oversized = 0;
  late = 0;
  hurried = 0;
  /** Of the traces that say nothing of sampling. */
  readonly ids = new IdSpread();
  private readonly calls = new Map<string, Calls>();
  private calleesOfTrace: CalleeRow[] | undefined;

  static restore({ counts, calls }: SavedTally): SpanTally {
    const tally = Object.assign(new SpanTally(), counts);
    for (const [callee, each] of calls) tally.calls.set(callee, each);
    return tally;
  }

  /** The spread of ids is left out: it is a sample, which later traces fill again. */
  save(): SavedTally {
    const counts = Object.entries(this).filter(([, value]) => typeof value === 'number');
    return { counts: Object.fromEntries(counts), calls: [...this.calls] };
  }

  get isEmpty(): boolean {
    return this.spans + this.late + this.oversized === 0;
  }

  /** Given alone, it counts every system's. */
  of(): this {
    return this;
  }

  /** The calls that have been counted since it was last asked. */
  takeCallees(): CalleeRow[] | undefined {
    const rows = this.calleesOfTrace;
    this.calleesOfTrace = undefined;
    return rows;
  }

  countCall(callee: string, isAnswered: boolean): void {
    this.calleesOfTrace ??= [];
    countInRows(this.calleesOfTrace, callee, isAnswered);
    const known = this.calls.get(callee);
    const counts = known ?? { answered: 0, unanswered: 0 };
    if (isAnswered) counts.answered++;
    else counts.unanswered++;
    if (!known && this.calls.size < MOST_CALLEES_WATCHED) this.calls.set(callee, counts);
  }

  /** Unanswered calls to what does emit spans, which must therefore have lost some. The worst come first. */
  get lostAnswers(): { callee: string; count: number }[] {
    return [...this.calls]
      .filter(([, { answered, unanswered }]) => answered > 0 && unanswered > 0)
      .map(([callee, { unanswered }]) => ({ callee, count: unanswered }))
      .sort((left, right) => right.count - left.count || compareKeys(left.callee, right.callee));
  }
}

function countInRows(rows: CalleeRow[], callee: string, isAnswered: boolean): void {
  const column = isAnswered ? 1 : 2;
  const row = rows.find(([name]) => name === callee);
  if (row) row[column]++;
  else if (rows.length < MOST_CALLEES_A_TRACE) rows.push([callee, Number(isAnswered), Number(!isAnswered)]);
}
