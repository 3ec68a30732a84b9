/** Everything that was dropped, mended or is worth knowing, as counts and then as sentences. */
import { counted, quote } from '@kneepoint/wording';
import { IdSpread } from './id-spread';
import { DEFAULT_JOB_ATTRIBUTE, MILLISECOND, MOST_SPANS_A_TRACE, UNKNOWN_SERVICE, type SpanOptions } from './span';

/** Past this share of the spans, those missing or lost may change the answer. */
const TOLERABLE_GAPS = 0.02;

const MOST_CALLEES_WATCHED = 1000;
const CALLEES_NAMED = 3;

type Calls = { answered: number; unanswered: number };

export interface SavedTally {
  counts: Record<string, unknown>;
  calls: [callee: string, Calls][];
}

export class SpanTally {
  spans = 0;
  traces = 0;
  interactions = 0;
  repeated = 0;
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
  oversized = 0;
  late = 0;
  hurried = 0;
  /** Of the traces that say nothing of sampling. */
  readonly ids = new IdSpread();
  private readonly calls = new Map<string, Calls>();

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

  countCall(callee: string, isAnswered: boolean): void {
    const counts = this.calls.get(callee) ?? { answered: 0, unanswered: 0 };
    counts[isAnswered ? 'answered' : 'unanswered']++;
    if (this.calls.size < MOST_CALLEES_WATCHED) this.calls.set(callee, counts);
  }

  /** Unanswered calls to what does emit spans, which must therefore have lost some. The worst come first. */
  get lostAnswers(): { callee: string; count: number }[] {
    return [...this.calls]
      .filter(([, { answered, unanswered }]) => answered > 0 && unanswered > 0)
      .map(([callee, { unanswered }]) => ({ callee, count: unanswered }))
      .sort((left, right) => right.count - left.count);
  }
}

export interface Finding {
  sentence: string;
  /** A reason to distrust the figures. */
  isDoubt: boolean;
}

export function describeTally(tally: SpanTally, options: SpanOptions): Finding[] {
  const spans = (count: number): string => counted(count, 'span');
  const ofTraces = (count: number): string => `${count.toLocaleString('en-US')} of ${counted(tally.traces, 'trace')}`;
  const isMany = (count: number): boolean => count > TOLERABLE_GAPS * tally.spans;
  const { jobAttribute = DEFAULT_JOB_ATTRIBUTE } = options;
  const { share = 0 } = tally.ids;
  const lostAnswers = tally.lostAnswers.reduce((sum, { count }) => sum + count, 0);
  const silent = tally.lostAnswers.slice(0, CALLEES_NAMED).map(({ callee }) => quote(callee));
  const findings: [count: number, sentence: string, isDoubt?: boolean][] = [
    [
      tally.sampled,
      `${ofTraces(tally.sampled)} were sampled, ` +
        (tally.leastShare < 1
          ? `keeping as few as ${Number((100 * tally.leastShare).toPrecision(3))}%`
          : 'at an unknown rate') +
        '. Sampling hides concurrency, so they cannot show capacity.',
    ],
    [
      share,
      `The trace ids look as if a sampler kept about ${Number((100 * share).toPrecision(2))}% of traces, though no span says so. ` +
        'No capacity is given. If all were kept, say so with --sampling 1.',
      true,
    ],
    [tally.repeated, `Skipped ${counted(tally.repeated, 'repeated span')}.`],
    [
      tally.orphans,
      `The parent is missing for ${spans(tally.orphans)}, of which ${tally.adopted.toLocaleString('en-US')} ` +
        'could be put under the span that was open at the time. Their work still counts as load.',
      isMany(options.orphanRoots ? tally.adopted : tally.orphans),
    ],
    [
      tally.rootless,
      `There is no root span in ${ofTraces(tally.rootless)}, ` +
        (options.orphanRoots
          ? 'so their topmost spans were taken for interactions.'
          : 'so they add load but no interaction. If their callers are not traced, use --orphan-roots.'),
    ],
    [
      lostAnswers,
      `No span answered ${counted(lostAnswers, 'call')} to what answers others, such as ${silent.join(', ')}. ` +
        'Their time is at a station of that name, and may be missing from the true service.',
      isMany(lostAnswers),
    ],
    [tally.unnamed, `No service is named in ${spans(tally.unnamed)}, so ${UNKNOWN_SERVICE} may be several services.`],
    [
      tally.skewed,
      `Moved ${spans(tally.skewed)} by up to ${tally.largestSkew / MILLISECOND} ms to fit the parent, as clock skew.`,
    ],
    [tally.rounded, `Moved ${spans(tally.rounded)} by under 1 ms, where start times were rounded or clocks differ.`],
    [
      tally.parallel,
      `Children ran in parallel in ${ofTraces(tally.parallel)}. Each counts in full at its station, ` +
        'so the time at stations adds up to more than the response.',
    ],
    [
      tally.background,
      `The parent did not wait for ${spans(tally.background)}. Such work counts as load, though not as response time.`,
    ],
    [
      tally.withoutJob,
      `There is no ${jobAttribute} in ${ofTraces(tally.withoutJob)}, so each is a job of its own. ` +
        'If another attribute names the user, give it as --job-attribute.',
    ],
    [
      tally.oversized,
      `Skipped ${spans(tally.oversized)} beyond the ${MOST_SPANS_A_TRACE.toLocaleString('en-US')} that one trace may have.`,
      true,
    ],
    [
      tally.late,
      `Lost the work of ${spans(tally.late)} that came after the rest of the trace was assembled; raise --trace-wait.`,
      isMany(tally.late),
    ],
    [
      tally.hurried,
      `Assembled ${counted(tally.hurried, 'trace')} early to save memory, perhaps without every span; raise --span-limit.`,
      true,
    ],
  ];
  return findings.filter(([count]) => count > 0).map(([, sentence, isDoubt = false]) => ({ sentence, isDoubt }));
}
