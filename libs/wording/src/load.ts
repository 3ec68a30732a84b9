import { formatNumber, formatUsers } from './format';

/** What a load grows by. */
export type Measure = 'users' | 'arrivalRate';

/** For a bare figure of load, and the heading of its column. */
export const LOAD_FORMATS = {
  users: { format: formatUsers, unit: 'users' },
  arrivalRate: { format: formatNumber, unit: 'arrivals/s' },
};

export function describeLoad(load: number, measure: Measure): string {
  if (measure === 'arrivalRate') return `${formatNumber(load)} arrivals a second`;
  return `${formatUsers(load)} ${formatUsers(load) === '1' ? 'user' : 'users'}`;
}

export function formatGain(gain: number, measure: Measure): string {
  return (gain < 0 ? '' : '+') + LOAD_FORMATS[measure].format(gain);
}
