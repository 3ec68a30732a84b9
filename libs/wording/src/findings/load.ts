/** Whether the load was seen whole, and held still. */
import { percent } from '../format';
import { counted } from '../phrases';
import type { FindingDefinitions } from './definition';

const ABOUT_LOAD = { severity: 'warning', about: 'load' } as const;

const MEMORY_OBSTACLES = {
  noDrum: ['nothing was paged or swapped (no events of kind drum)', 'Record the paging device, or leave out --memory.'],
  noProcessor: ['there is no station of kind cpu', 'Record the processors as events of kind cpu.'],
  noThinkers: ['that needs one class of users who think', 'Record one class of users, or leave out --memory.'],
  jobTooLarge: ['--job-size is larger than --memory', 'Give both sizes in the same unit.'],
  oldSummary: ['the summary is too old to say how faults follow the number of jobs', 'Replay the events themselves.'],
} as const;

export type MemoryObstacle = keyof typeof MEMORY_OBSTACLES;

export const LOAD_FINDINGS = {
  'few-interactions': {
    ...ABOUT_LOAD,
    remedyAs: 'clause',
    word({ count }: { count: number }) {
      const brief = `Only ${counted(count, 'interaction')}`;
      return { brief, message: `${brief}, so the figures are rough.`, remedy: 'A longer window would steady them.' };
    },
  },
  'near-trace-end': {
    ...ABOUT_LOAD,
    word: () => ({
      brief: 'Near an end of the trace',
      message:
        'Near an end of the trace: a user is not seen before its first request or after its last, ' +
        'so users and the predicted load may be too low.',
      remedy: 'Record for many think times, and go by the windows in the middle.',
    }),
  },
  'no-sessions': {
    severity: 'info',
    word({ hasOverlaps }: { hasOverlaps: boolean }) {
      const reason = hasOverlaps ? 'requests overlap others by the same job' : 'jobs do not return';
      return {
        brief: 'No sessions',
        message: `No sessions: ${reason}, so users and think time are unknown, and load and saturation are arrival rates.`,
        remedy: 'For an answer in users, name the user in each record, as --job-attribute or --columns can.',
      };
    },
  },
  'short-sessions': {
    ...ABOUT_LOAD,
    remedyAs: 'sentence',
    word({ share }: { share: number }) {
      const brief = `${percent(share)} of requests began a session`;
      return {
        brief,
        message: `${brief}, so think time is averaged over all requests, not only those that follow a gap.`,
        remedy: 'If these users had only paused, raise --idle-timeout.',
      };
    },
  },
  'load-shifted': {
    ...ABOUT_LOAD,
    remedyAs: 'sentence',
    word({ rise, hump }: { rise: number; hump: number }) {
      const slope = `${rise > 0 ? 'rose' : 'fell'} by ${percent(Math.abs(rise))} of its mean`;
      const bend = `${hump > 0 ? 'peaked' : 'dipped'} in the middle`;
      const how = Math.abs(rise) >= Math.abs(hump) ? slope : bend;
      return {
        brief: 'The load shifted within the window',
        message: `The load shifted within the window: it ${how}, and a model of the mean load understates waiting.`,
        remedy: 'Use a shorter --window.',
      };
    },
  },
  'mixed-loads': {
    ...ABOUT_LOAD,
    word: () => ({
      brief: 'Some of these traces have sessions and some have none',
      message: 'Some of these traces have sessions and some have none, so they may not be of one system.',
      remedy: 'Give only traces of one system, recorded in the same way.',
    }),
  },
  'memory-not-modelled': {
    ...ABOUT_LOAD,
    word({ obstacle }: { obstacle: MemoryObstacle }) {
      const [reason, remedy] = MEMORY_OBSTACLES[obstacle];
      return { brief: 'Memory is not modelled', message: `Memory is not modelled: ${reason}.`, remedy };
    },
  },
} satisfies FindingDefinitions;
