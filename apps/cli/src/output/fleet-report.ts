/** What `predict` says of several systems together. */
import { levelOf } from '@kneepoint/estimation';
import { limitIntervalOf, measureOf, safeLimitOf, type Answer } from '@kneepoint/prediction';
import { counted, formatInterval, formatPercent, listed } from '@kneepoint/wording';
import { formatBottleneck, formatLoad, formatSaturation } from './answer-cells';
import { Table } from './table';

export interface SystemAnswer {
  system: string;
  answer: Pick<Answer, 'users' | 'arrivalRate' | 'saturation' | 'intervals'> & { warnings: readonly string[] };
}

function shareOf({ answer }: SystemAnswer): number | null {
  const limit = safeLimitOf(answer);
  return limit === null ? null : (levelOf(answer) ?? 0) / limit;
}

function formatRange({ answer }: SystemAnswer): string {
  return formatInterval(limitIntervalOf(answer), (load) => formatLoad(answer, load));
}

export function describeRanking(systems: readonly SystemAnswer[]): string[] {
  const table = new Table<SystemAnswer>([
    { heading: 'system', cell: ({ system }) => system, isText: true },
    { heading: 'load', cell: ({ answer }) => formatLoad(answer, answer[measureOf(answer)]) },
    { heading: 'saturation', cell: ({ answer }) => formatSaturation(answer) },
    { heading: '90% interval', cell: formatRange, isText: true },
    { heading: 'used', cell: (each) => formatPercent(shareOf(each), 0) },
    { heading: 'bottleneck', cell: ({ answer }) => formatBottleneck(answer), isText: true },
    { heading: 'confidence', cell: ({ answer }) => answer.saturation.confidence, isText: true },
  ]);
  const ranked = systems.toSorted((left, right) => (shareOf(right) ?? 0) - (shareOf(left) ?? 0));
  return ['Least headroom first:', ...table.render(ranked)];
}

/** Each warning once, with the systems that it is about. */
export function warningsOf(systems: readonly SystemAnswer[]): string[] {
  const namesByWarning = new Map<string, string[]>();
  for (const { system, answer } of systems) {
    for (const warning of answer.warnings) {
      namesByWarning.set(warning, [...(namesByWarning.get(warning) ?? []), system]);
    }
  }
  return [...namesByWarning].map(([warning, names]) => {
    const about = names.length > 1 ? `${counted(names.length, 'system')} (${listed(names)})` : listed(names);
    return `${about}: ${warning}`;
  });
}
