/** What bounds a prediction or a plan. */
import { percent } from '../format';
import type { FindingDefinitions } from './definition';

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
  'target-always-met': {
    severity: 'info',
    word: () => ({
      brief: 'No load that can be solved misses the target',
      message: 'No load that can be solved misses the target.',
      remedy: 'Check that every station that can queue has a number of servers.',
    }),
  },
} satisfies FindingDefinitions;
