import type { Intervals, Outcome } from '@kneepoint/prediction';

export type Solved = Outcome & { intervals: Intervals };
