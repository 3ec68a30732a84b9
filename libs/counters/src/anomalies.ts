import { finding, type Finding } from '@kneepoint/wording';
import type { CountedSystem } from './counted-system';
import { overlapOf } from './series/curve';
import type { StoredSeries } from './series/sample-store';
import { rangeOf, type Series } from './series/series';

/** Scrapes are out of step, so the ends of a range always lack a little. */
const STEPS_MISSING_AT_ENDS = 2;
/** With more of its time missing, a resource's figures may not be those of the whole range. */
const SHARE_MISSING_TO_DOUBT = 0.5;
const STEPS_OF_SLACK = 4;

/** What was wrong with the series that these systems use. It is complete once their windows have been read. */
export function findAnomalies(systems: readonly CountedSystem[], stored: StoredSeries): Finding[] {
  const used = [...new Set(systems.flatMap(({ series }) => series))];
  const curves = used.flatMap(({ curves }) => curves);
  const sumOf = (name: 'resets' | 'gaps' | 'stale'): number =>
    curves.reduce((sum, { anomalies }) => sum + anomalies[name], 0);
  const counts = [
    { code: 'counter-resets', count: sumOf('resets') },
    { code: 'counter-gaps', count: sumOf('gaps') },
    { code: 'stale-samples', count: sumOf('stale') },
    { code: 'repeated-samples', count: stored.repeatedSamples },
    { code: 'repeated-series', count: used.filter(isRepeated).length },
    { code: 'replicas-changed', count: systems.reduce((sum, system) => sum + countPassingReplicas(system), 0) },
  ] as const;
  return [
    ...counts.filter(({ count }) => count > 0).map(({ code, count }) => finding(code, { count })),
    ...findMissing(systems),
    ...(stored.thinnedTo > 0 ? [finding('samples-thinned', { seconds: stored.thinnedTo })] : []),
  ];
}

function isRepeated({ curves, step }: Series): boolean {
  return curves.some((curve, index) => curves.slice(0, index).some((other) => overlapOf(curve, other) > step));
}

function countPassingReplicas({ requests, range, step }: CountedSystem): number {
  const slack = STEPS_OF_SLACK * step;
  const lives = (requests?.replicaSeries ?? []).map(rangeOf);
  return lives.filter(({ from, to }) => from > range.from + slack || to < range.to - slack).length;
}

function findMissing(systems: readonly CountedSystem[]): Finding[] {
  const all = systems.flatMap(({ name: system, missing, step, secondsRead }) =>
    [...missing]
      .filter(([, seconds]) => seconds > STEPS_MISSING_AT_ENDS * step || seconds === secondsRead)
      .map(([resource, seconds]) => ({ system, resource, share: seconds / secondsRead })),
  );
  const [worst] = all.sort((left, right) => right.share - left.share);
  if (!worst) return [];
  const severity = worst.share > SHARE_MISSING_TO_DOUBT && systems.length === 1 ? 'warning' : 'info';
  return [finding('samples-missing', { ...worst, others: all.length - 1 }, severity)];
}
