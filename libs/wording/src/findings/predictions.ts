/** What bounds a prediction or a plan. */
import { describeStatistic } from '../capacity';
import { formatSeconds, percent } from '../format';
import { describeLoad, type Measure } from '../load';
import type { FindingDefinitions } from './definition';

export interface MissedTarget {
  seconds: number;
  percentile: number | undefined;
  measure: Measure;
  load: number;
  observedSeconds: number;
  isAgainstModel: boolean;
}

export const PREDICTION_FINDINGS = {
  overloaded: {
    severity: 'warning',
    about: 'saturation',
    word: ({ share }: { share: number }) => ({
      brief: 'Overloaded',
      message: `Overloaded: arrivals are ${percent(share)} of what can be served, so the queue grows without end and there is no mean response time.`,
      remedy: 'Lower the load, or upgrade the bottleneck.',
    }),
  },
  'demand-held-constant': {
    severity: 'warning',
    about: 'saturation',
    word: () => ({
      brief: 'Demand rises with the queue',
      message:
        'Demand rises with the queue, which cannot be solved for classes this large: it is held constant, so capacity may be overstated.',
      remedy: 'Record the system with fewer classes, or nearer the load asked about.',
    }),
  },
  'far-beyond-seen': {
    severity: 'warning',
    about: 'fit',
    word({ multiple }: { multiple: number }) {
      const brief = `This load is ${multiple.toFixed(1)} times the heaviest seen`;
      return {
        brief,
        message: `${brief}: a limit that left no sign in the trace, such as a lock or memory, is in neither the prediction nor its intervals.`,
        remedy: 'Record a load nearer this one, and give both traces.',
      };
    },
  },
  'no-intervals': {
    severity: 'info',
    remedyAs: 'clause',
    word: () => ({
      brief: 'A model file does not say how sure it is',
      message: 'A model file does not say how sure it is, so there are no intervals.',
      remedy: 'Predict from traces to get them.',
    }),
  },
  'target-unreachable': {
    severity: 'info',
    word: () => ({
      brief: 'The target cannot be met at any load',
      message: 'The target cannot be met at any load: a request alone takes longer.',
      remedy: 'Make the slowest station faster, or choose a longer --target.',
    }),
  },
  'target-missed': {
    severity: 'warning',
    about: 'fit',
    word({ seconds, percentile, measure, load, observedSeconds, isAgainstModel }: MissedTarget) {
      const brief = `The target was missed at ${describeLoad(load, measure)}`;
      const observed = `the ${describeStatistic(percentile)} response was ${formatSeconds(observedSeconds)}`;
      const refuted = isAgainstModel ? ' The model would meet it there, so it cannot say what lighter load does.' : '';
      return {
        brief,
        message: `${brief}, where ${observed} against ${formatSeconds(seconds)}.${refuted}`,
        remedy: isAgainstModel
          ? 'Record a lighter load, and give both traces.'
          : 'Keep the load lower, or make one of the upgrades.',
      };
    },
  },
  'target-always-met': {
    severity: 'info',
    word: () => ({
      brief: 'No load that can be solved misses the target',
      message: 'No load that can be solved misses the target.',
      remedy: 'Check that every station that can queue has a number of servers.',
    }),
  },
} satisfies FindingDefinitions;
