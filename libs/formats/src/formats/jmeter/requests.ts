/** Picks the rows that are requests. Transactions and sub-results cover the same time again, and would double the load. */
import { TOLERABLE_GAPS } from '@kneepoint/priors';
import { compareKeys } from '@kneepoint/trace';
import { finding, type Finding } from '@kneepoint/wording';
import { isNamedAfter, type Sample } from './sample';

const SLACK_MILLISECONDS = 1;

/** Thread by thread, with each row ahead of those that it contains. */
export function compareSamples(left: Sample, right: Sample): number {
  return (
    compareKeys(left.thread, right.thread) ||
    left.start - right.start ||
    Number(left.idle === undefined) - Number(right.idle === undefined) ||
    right.elapsed - left.elapsed ||
    compareKeys(left.label, right.label)
  );
}

export class RequestPicker {
  private readonly counts = { requests: 0, overlaps: 0, subResults: 0, transactions: 0, standIns: 0 };

  /** `hasPlainRows` is whether the file has any row that is not a transaction's. */
  constructor(private readonly hasPlainRows: boolean) {}

  *pick(sorted: Iterable<Sample>): Generator<Sample> {
    const { counts } = this;
    let last: Sample | undefined;
    for (const sample of this.withoutTransactions(sorted)) {
      if (last?.thread !== sample.thread) last = undefined;
      if (last && isSubResult(sample, last)) {
        counts.subResults++;
        continue;
      }
      if (last && isOverlap(last, sample)) counts.overlaps++;
      counts.requests++;
      if (!last || sample.start + sample.elapsed >= last.start + last.elapsed) last = sample;
      yield sample;
    }
  }

  *findings(): Generator<Finding> {
    const { requests, overlaps, subResults, transactions, standIns } = this.counts;
    if (subResults > 0) yield finding('jmeter-sub-results', { count: subResults });
    if (transactions > 0) yield finding('jmeter-transactions', { count: transactions });
    if (standIns > 0) yield finding('jmeter-transactions-as-requests', { count: standIns });
    if (overlaps > 0)
      yield finding('jmeter-overlaps', { count: overlaps }, overlaps > TOLERABLE_GAPS * requests ? 'warning' : 'info');
  }

  /** A transaction stands in for its samples only where they were not saved. */
  private *withoutTransactions(sorted: Iterable<Sample>): Generator<Sample> {
    let open: Sample | undefined;
    const close = (next: Sample | undefined): Sample[] => {
      if (!open) return [];
      const within = next?.thread === open.thread ? next.start - open.start : Infinity;
      const isCovered =
        within < Math.max(1, open.elapsed + (open.idle ?? 0)) || (open.idle === null && this.hasPlainRows);
      this.counts[isCovered ? 'transactions' : 'standIns']++;
      return isCovered ? [] : [open];
    };
    for (const sample of sorted) {
      if (open) yield* close(sample);
      open = sample.idle === undefined ? undefined : sample;
      if (!open) yield sample;
    }
    yield* close(undefined);
  }
}

/** Of two that share a start, the one that took no time, to within the clock, came first. */
function isOverlap(earlier: Sample, later: Sample): boolean {
  const shared = Math.min(earlier.start + earlier.elapsed, later.start + later.elapsed) - later.start;
  return shared > SLACK_MILLISECONDS;
}

function isSubResult(sample: Sample, parent: Sample): boolean {
  const end = parent.start + parent.elapsed;
  if (isNamedAfter(sample, parent)) return sample.start <= end + SLACK_MILLISECONDS;
  // A sample that took no time may have come just before the one that shares its start.
  if (sample.elapsed === 0 && sample.start === parent.start) return false;
  return sample.start < end && sample.start + sample.elapsed <= end;
}
