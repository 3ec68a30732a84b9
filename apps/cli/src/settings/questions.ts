import { INPUT_SETTINGS } from './catalogue';
import { METRICS_SETTINGS } from './metrics';

/** For each command that answers a question of some recordings: how they are read, and how the answer is printed. */
export const QUESTION_SETTINGS = [
  ...INPUT_SETTINGS,
  ...METRICS_SETTINGS,
  'since',
  'until',
  'together',
  'json',
  'verbose',
] as const;
