import { formatInterval, formatSeconds, type Interval } from './format';
import { LOAD_FORMATS, describeLoad, type Measure } from './load';

interface CapacityFacts {
  seconds: number;
  percentile?: number | undefined;
  measure: Measure;
  most: number | null;
  interval: Interval | null;
}

export function describeCapacity({ seconds, percentile, measure, most, interval }: CapacityFacts): string {
  const target = `For a ${percentile ? `${percentile}th percentile` : 'mean'} response within ${formatSeconds(seconds)}`;
  if (most === 0) return `${target}: no load is light enough.`;
  if (most === null) {
    const least = interval ? `, but one could be as near as ${describeLoad(interval[0], measure)}` : '';
    return `${target}: no limit was found${least}.`;
  }
  const range = interval ? ` (90% interval ${formatInterval(interval, LOAD_FORMATS[measure].format)})` : '';
  return `${target}: at most ${describeLoad(most, measure)}${range}.`;
}
