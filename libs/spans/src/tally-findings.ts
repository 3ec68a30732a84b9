import { TOLERABLE_GAPS } from '@kneepoint/priors';
import { finding, type Finding, type Severity } from '@kneepoint/wording';
import { DEFAULT_JOB_ATTRIBUTE, MILLISECOND, MOST_SPANS_A_TRACE, UNKNOWN_SERVICE, type SpanOptions } from './span';
import type { SpanTally } from './tally';

const CALLEES_NAMED = 3;

export function findingsOfTally(tally: SpanTally, options: SpanOptions): Finding[] {
  return [
    ...ofSampling(tally),
    ...ofStructure(tally, options),
    ...ofTiming(tally),
    ...ofJobs(tally, options),
    ...ofLosses(tally),
  ];
}

function severityOfGaps(count: number, { spans, repeated }: SpanTally): Severity {
  return count > TOLERABLE_GAPS * (spans - repeated) ? 'warning' : 'info';
}

function* ofSampling({ sampled, traces, leastShare, ids }: SpanTally): Generator<Finding> {
  if (sampled > 0) yield finding('sampled-traces', { count: sampled, traces, leastShare });
  const { share } = ids;
  if (share) yield finding('unmarked-sampling', { share });
}

function* ofStructure(tally: SpanTally, { orphanRoots, systemAttribute }: SpanOptions): Generator<Finding> {
  const { repeated, orphans, adopted, rootless, traces, unnamed, lostAnswers } = tally;
  const { unfinished, unfinishedRoots, withoutSystem } = tally;
  if (repeated > 0) yield finding('repeated-spans', { count: repeated });
  if (unfinished > 0) {
    // The requests that are still going are the slowest, so the rest look better than the system is.
    const severity = unfinishedRoots > TOLERABLE_GAPS * traces ? 'warning' : 'info';
    yield finding('unfinished-spans', { count: unfinished, roots: unfinishedRoots }, severity);
  }
  if (orphans > 0)
    yield finding('orphan-spans', { count: orphans, adopted }, severityOfGaps(orphanRoots ? adopted : orphans, tally));
  if (rootless > 0) yield finding(orphanRoots ? 'orphans-as-roots' : 'rootless-traces', { count: rootless, traces });
  if (lostAnswers.length > 0) {
    const count = lostAnswers.reduce((sum, lost) => sum + lost.count, 0);
    const callees = lostAnswers.slice(0, CALLEES_NAMED).map(({ callee }) => callee);
    yield finding('unanswered-calls', { count, callees }, severityOfGaps(count, tally));
  }
  if (unnamed > 0) yield finding('unnamed-services', { count: unnamed, station: UNKNOWN_SERVICE });
  if (withoutSystem > 0) yield finding('no-system-attribute', { count: withoutSystem, attribute: systemAttribute });
}

function* ofTiming({ skewed, largestSkew, rounded, parallel, background, traces }: SpanTally): Generator<Finding> {
  if (skewed > 0) yield finding('clock-skew', { count: skewed, milliseconds: largestSkew / MILLISECOND });
  if (rounded > 0) yield finding('rounded-span-starts', { count: rounded });
  if (parallel > 0) yield finding('parallel-spans', { count: parallel, traces });
  if (background > 0) yield finding('detached-spans', { count: background });
}

function* ofJobs({ withoutJob, traces }: SpanTally, options: SpanOptions): Generator<Finding> {
  const attribute = options.jobAttribute ?? DEFAULT_JOB_ATTRIBUTE;
  if (withoutJob > 0) yield finding('no-job-attribute', { count: withoutJob, traces, attribute });
}

function* ofLosses(tally: SpanTally): Generator<Finding> {
  const { oversized, late, hurried } = tally;
  if (oversized > 0) yield finding('oversized-traces', { count: oversized, limit: MOST_SPANS_A_TRACE });
  if (late > 0) yield finding('late-spans', { count: late }, severityOfGaps(late, tally));
  if (hurried > 0) yield finding('traces-assembled-early', { count: hurried });
}
