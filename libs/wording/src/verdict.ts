import { briefOf, isDoubt, undermines, type Finding } from './findings/finding';
import {
  formatInterval,
  formatNumber,
  formatPercent,
  formatRate,
  formatSpan,
  formatUsers,
  printable,
  type Interval,
} from './format';
import { LOAD_FORMATS, describeLoad, type Measure } from './load';

export type Confidence = 'high' | 'medium' | 'low';

/** Less room than this, over the load, is rounding. */
const ROOM_WORTH_NAMING = 1.02;

export interface VerdictFacts {
  measure: Measure;
  /** These three are in that measure. */
  load: number;
  limit: number | null;
  interval: Interval | null;
  throughputInterval: Interval | null;
  saturation: {
    /** Absent for a model that is solved as given. */
    confidence?: Confidence;
    bottleneck: string | null;
    throughput: number | null;
    mooreUsers: number | null;
    retrograde?: { peak: number; fallsTo: number };
  };
  secondsUntil?: number | null | undefined;
  /** The load is one asked about, not the present one. */
  isWhatIf?: boolean;
  /** Their doubts are said in the verdict itself, which must not sound sure when standard error is out of sight. */
  findings?: readonly Finding[];
  sourceFindings?: readonly Finding[];
  system?: string | undefined;
}

/** What every verdict on a source must say of it, as a whole sentence. */
export function cautionAbout(sourceFindings: readonly Finding[]): string | undefined {
  if (sourceFindings.some(({ code }) => code === 'too-much-skipped')) {
    return 'Too much of the trace was skipped for this to be trusted.';
  }
  return sourceFindings.some(isDoubt) ? 'Caution: the trace has gaps, which may make this wrong.' : undefined;
}

function cautionFrom(findings: readonly Finding[], sourceFindings: readonly Finding[]): string | undefined {
  const general = cautionAbout(sourceFindings);
  const gravestFirst = findings.toSorted((left, right) => Number(undermines(right)) - Number(undermines(left)));
  const doubts = gravestFirst.filter(isDoubt).map(briefOf);
  if (doubts.length === 0) return general;
  return `${general ? `${general} Also` : 'Caution'}: ${printable(doubts.join('; '))}.`;
}

function describeFall({ peak, fallsTo }: { peak: number; fallsTo: number }): string {
  return `Throughput peaks at ${formatNumber(peak)}/s, and then falls toward ${formatNumber(fallsTo)}/s.`;
}

/** The last line is the verdict itself. */
export function describeVerdict(facts: VerdictFacts): string[] {
  const { measure, load, saturation, findings = [], sourceFindings = [], system } = facts;
  const subject = system === undefined ? '' : ` for ${printable(system)}`;
  const opening = `Verdict${subject}: ${describeLoad(load, measure)}${facts.isWhatIf ? '' : ' now'}`;
  const caution = cautionFrom(findings, sourceFindings);
  const closing = caution ? ` ${caution}` : '';
  const { confidence } = saturation;
  if (confidence === 'low' && facts.interval) {
    const advice = printable(howToNarrow([...sourceFindings, ...findings]));
    const verdict = `${opening}; ${describeRange(facts, facts.interval)}.${describeTime(facts)}${closing} ${advice}`;
    return [...describeThroughputRange(facts), verdict];
  }
  if (facts.limit === null)
    return [`${opening}; nothing queues, so there is no saturation point or bottleneck.${closing}`];
  return [
    ...describeThroughput(facts),
    ...(confidence ? [`Confidence in the saturation point is ${confidence}.`] : []),
    `${opening}; ${describePoint(facts, facts.limit)}.${describeTime(facts)}${closing}`,
  ];
}

function describePoint(facts: VerdictFacts, limit: number): string {
  const { measure, interval, saturation } = facts;
  const point = measure === 'users' ? describeLoad(limit, measure) : formatNumber(limit);
  const range = interval ? `; 90% interval ${formatInterval(interval, LOAD_FORMATS[measure].format)}` : '';
  const bottleneck = printable(saturation.bottleneck ?? '');
  return `saturation at ${point} (${describeRoom(facts, limit)}${range}); the bottleneck is ${bottleneck}`;
}

/** With low confidence: no point, no certain bottleneck, and room only up to the low end. */
function describeRange(facts: VerdictFacts, [low, high]: Interval): string {
  const { measure, load, limit } = facts;
  const unsure = 'confidence is low, and what gives out first is not certain';
  const near = describeLoad(low, measure);
  const room = low > ROOM_WORTH_NAMING * load ? describeRoom(facts, low, 'at least ') : 'no room is certain';
  if (limit === null) {
    return `no queue was seen, so saturation is unknown, and could be as near as ${near} (${room}); ${unsure}`;
  }
  if (high === null) return `saturation is unknown, and could be as near as ${near} (${room}); ${unsure}`;
  const standing = high < load ? 'already past it' : room;
  return `saturation between ${LOAD_FORMATS[measure].format(low)} and ${describeLoad(high, measure)} (${standing}); ${unsure}`;
}

function describeRoom({ measure, load }: VerdictFacts, limit: number, bound = ''): string {
  if (measure === 'users') {
    const users = formatUsers(Math.abs(limit - load));
    return limit < load ? `already ${users} past it` : `room for ${bound}${users} more`;
  }
  return limit < load
    ? `already ${formatPercent(load / limit - 1)} past it`
    : `${bound}${formatPercent(limit / load - 1)} more`;
}

function describeTime({ secondsUntil, saturation }: VerdictFacts): string {
  if (!secondsUntil) return '';
  const what = saturation.confidence === 'low' ? 'the low end' : 'it';
  return ` At this rate of growth ${what} is ${formatSpan(secondsUntil)} away.`;
}

function describeThroughput({ measure, saturation }: VerdictFacts): string[] {
  const { retrograde, throughput, mooreUsers } = saturation;
  if (retrograde) return [describeFall(retrograde)];
  if (measure !== 'users') return [];
  const moore = mooreUsers === null ? '' : ` Moore's measure of saturation: ${describeLoad(mooreUsers, 'users')}.`;
  return [`Throughput is limited to ${formatNumber(throughput)}/s.${moore}`];
}

function describeThroughputRange({ measure, throughputInterval }: VerdictFacts): string[] {
  if (measure !== 'users' || !throughputInterval) return [];
  const [low, high] = throughputInterval;
  const range = high === null ? `at least ${formatRate(low)}` : `between ${formatRate(low)} and ${formatRate(high)}`;
  return [`The limit on throughput is ${range}.`];
}

/** What to record next: the remedy of whatever most widens the answer. */
export function howToNarrow(findings: readonly Finding[]): string {
  const unfilled = findings.find(({ code }) => code === 'taken-for-delay' || code === 'no-queue-seen');
  const heavier = 'Record a heavier load, at which queues form';
  const undermining = findings.find(undermines);
  if (undermining) return `To narrow it: ${undermining.remedy}`;
  const uncounted = findings.find(({ code }) => code === 'servers-not-counted' || code === 'background-unknown');
  if (uncounted) return `To narrow it: ${uncounted.remedy}`;
  if (unfilled) return `To narrow it: ${heavier}, or give --servers ${String(unfilled.parameters.station)}=N.`;
  return `To narrow it: ${heavier}, and for longer.`;
}
