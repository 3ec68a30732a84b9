import { briefOf, isDoubt, type Finding } from './findings/finding';
import {
  formatInterval,
  formatNumber,
  formatPercent,
  formatSpan,
  formatUsers,
  printable,
  type Interval,
} from './format';
import { LOAD_FORMATS, describeLoad, type Measure } from './load';

export interface VerdictFacts {
  measure: Measure;
  /** These three are in that measure. */
  load: number;
  limit: number | null;
  interval: Interval | null;
  saturation: {
    bottleneck: string | null;
    throughput: number | null;
    mooreUsers: number | null;
    retrograde?: { peak: number; fallsTo: number };
  };
  secondsUntil?: number | null | undefined;
  /** The load is one asked about, not the present one. */
  isWhatIf?: boolean;
  /** Said in the verdict itself, which must not sound sure when standard error is out of sight. */
  caution?: string | undefined;
  system?: string | undefined;
}

/** What every verdict on a source must say of it, as a whole sentence. */
export function cautionAbout(sourceFindings: readonly Finding[]): string | undefined {
  if (sourceFindings.some(({ code }) => code === 'too-much-skipped')) {
    return 'Too much of the trace was skipped for this to be trusted.';
  }
  return sourceFindings.some(isDoubt) ? 'Caution: the trace has gaps, which may make this wrong.' : undefined;
}

export function cautionFrom(findings: readonly Finding[], sourceFindings: readonly Finding[] = []): string | undefined {
  const general = cautionAbout(sourceFindings);
  const doubts = findings.filter(isDoubt).map(briefOf);
  if (doubts.length === 0) return general;
  return `${general ? `${general} Also` : 'Caution'}: ${printable(doubts.join('; '))}.`;
}

function describeFall({ peak, fallsTo }: { peak: number; fallsTo: number }): string {
  return `Throughput peaks at ${formatNumber(peak)}/s, and then falls toward ${formatNumber(fallsTo)}/s.`;
}

/** The last line is the verdict itself. */
export function describeVerdict(facts: VerdictFacts): string[] {
  const { measure, load, limit, interval, saturation, secondsUntil = null, caution, system } = facts;
  const { format } = LOAD_FORMATS[measure];
  const opening = `Verdict${system === undefined ? '' : ` for ${printable(system)}`}: ${describeLoad(load, measure)}${facts.isWhatIf ? '' : ' now'}`;
  const closing = caution ? ` ${caution}` : '';
  if (limit === null) {
    const finding = interval
      ? `no queue was seen, so saturation is unknown, and could be as near as ${describeLoad(interval[0], measure)}`
      : 'nothing queues, so there is no saturation point or bottleneck';
    return [`${opening}; ${finding}.${closing}`];
  }

  const bound = interval?.[1] === null ? 'at least ' : '';
  const room = measure === 'users' ? formatUsers(Math.abs(limit - load)) : formatPercent(Math.abs(limit / load - 1));
  const standing =
    limit < load
      ? `already ${measure === 'users' ? room : formatPercent(load / limit - 1)} past it`
      : `${measure === 'users' ? 'room for ' : ''}${bound}${room} more`;
  const range = interval ? `; 90% interval ${formatInterval(interval, format)}` : '';
  const time = secondsUntil ? ` At this rate of growth it is ${formatSpan(secondsUntil)} away.` : '';
  const moore =
    saturation.mooreUsers === null
      ? ''
      : ` Moore's measure of saturation: ${describeLoad(saturation.mooreUsers, 'users')}.`;
  const point = measure === 'users' ? describeLoad(limit, measure) : formatNumber(limit);
  const limited =
    measure === 'users' ? [`Throughput is limited to ${bound}${formatNumber(saturation.throughput)}/s.${moore}`] : [];
  return [
    ...(saturation.retrograde ? [describeFall(saturation.retrograde)] : limited),
    `${opening}; saturation at ${point}${bound && ' or more'} (${standing}${range}); the bottleneck is ${printable(saturation.bottleneck ?? '')}.${time}${closing}`,
  ];
}
