import { analyzeWindow } from '@kneepoint/analysis';
import { signedPercent } from './markdown';
import type { RecordedSystem } from './unseen-loads/recordings';

/** A row a system: its worst error in the mean, p50, p90, p95 and p99, each load being predicted from its own trace. */
export function worstPercentileErrors(systems: readonly RecordedSystem[]): string[][] {
  return systems.map(({ name, recordings }) => {
    const results = recordings.map(({ whole }) => analyzeWindow(whole).result);
    const worst = (['responseTime', 'p50', 'p90', 'p95', 'p99'] as const).map((figure) => {
      const ratios = results.map(({ predicted, percentiles, observed }) => {
        const of = (side: typeof observed): number =>
          (figure === 'responseTime' ? side.responseTime : side.percentiles?.[figure]) ?? NaN;
        return of({ ...predicted, percentiles }) / of(observed);
      });
      return ratios.reduce((far, each) => (Math.abs(each - 1) > Math.abs(far - 1) ? each : far));
    });
    return [name, ...worst.map((ratio) => signedPercent(ratio, 1))];
  });
}
