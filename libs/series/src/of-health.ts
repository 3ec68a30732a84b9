import type { StageHealth } from '@kneepoint/windows';
import { reading, type Reading } from './reading';

export function seriesOfHealth({ stage, partition, time, lag, rate, late, rejected }: StageHealth): Reading {
  return reading('stage', time, { stage, partition: String(partition) }, { lag, rate, late, rejected });
}
