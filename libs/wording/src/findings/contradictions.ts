/** What the input itself shows, against what a model of it would say. */
import { formatNumber, formatPercent, formatRate, formatSeconds } from '../format';
import { describeLoad, type Measure } from '../load';
import { quote } from '../phrases';
import type { FindingDefinitions } from './definition';

const UNDERMINING = { severity: 'error', about: 'saturation' } as const;

export interface AtLoad {
  load: number;
  measure: Measure;
}

export const CONTRADICTION_FINDINGS = {
  stalled: {
    ...UNDERMINING,
    word(stall: AtLoad & { seconds: number; totalSeconds: number; meanResponse: number | null }) {
      const extent = `${formatNumber(Math.round(stall.seconds), 1)} of ${formatNumber(Math.round(stall.totalSeconds), 1)} s`;
      const mean = stall.meanResponse === null ? '' : ` (mean response ${formatSeconds(stall.meanResponse)})`;
      const brief = `It stalled for ${extent} at ${describeLoad(stall.load, stall.measure)}${mean}`;
      return {
        brief,
        message: `${brief}: requests waited, and few were served. No model of the healthy time foresees that.`,
        remedy:
          'Find what stopped it, such as a pause, a lock or a dependency, and record it again once that is mended.',
      };
    },
  },
  collapsed: {
    ...UNDERMINING,
    word({ throughput, load, measure }: AtLoad & { throughput: number }) {
      const brief = `It served ${formatRate(throughput)} at ${describeLoad(load, measure)}, and then collapsed`;
      return {
        brief,
        message: `${brief}. The limit is that peak, since throughput fell beyond it.`,
        remedy:
          'Hold the load just under the peak and record it, and cap the requests admitted so that it cannot be passed.',
      };
    },
  },
  'below-sustained': {
    ...UNDERMINING,
    word({ sustained, modelled }: { sustained: number; modelled: number }) {
      const brief = `It has sustained ${formatRate(sustained)}, above the model's limit of ${formatRate(modelled)}`;
      return {
        brief,
        message: `${brief}, so the model is wrong or the work has become dearer.`,
        remedy: 'Check --servers, and record the heaviest load by itself.',
      };
    },
  },
  'coarse-clock': {
    ...UNDERMINING,
    word({ resolution, station }: { resolution: number; station: string }) {
      const brief = `The clock's resolution, ${formatSeconds(resolution)}, is longer than a service at ${quote(station)}`;
      return {
        brief,
        message: `${brief}, so the trace does not show who waited for whom.`,
        remedy: 'Record times to a tenth of a service or finer.',
      };
    },
  },
  'failed-requests': {
    severity: 'warning',
    about: 'load',
    word({ count, total }: { count: number; total: number }) {
      const share = count < total / 100 ? 'Under 1%' : formatPercent(count / total, 0);
      return {
        brief: `${share} of requests failed`,
        message:
          `${share} of requests failed (${count.toLocaleString('en-US')} of ${total.toLocaleString('en-US')}). ` +
          'Their work counts as load, but response time, throughput and capacity are of the successes.',
        remedy: 'Find why they fail: capacity will change once they succeed.',
      };
    },
  },
} satisfies FindingDefinitions;
