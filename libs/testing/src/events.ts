import { Windower } from '@kneepoint/windows';
import { expect } from 'vitest';

export function summarize(events, options) {
  const windower = new Windower({ length: 'all', ...options });
  return [...windower.add(events), ...windower.finish()];
}

export function expectWithin(value, truth, share) {
  expect(Math.abs(value / truth - 1), `${value} against ${truth}`).toBeLessThanOrEqual(share);
}

export const oneStation = (users, station) => ({
  users,
  thinkTime: 10,
  stations: [{ name: 'pool', visits: 1, serviceTime: 1, ...station }],
});

export function shifted(events, seconds, prefix = '') {
  return [...events].map((event) => ({
    ...event,
    job: prefix + event.job,
    arrive: event.arrive + seconds,
    start: event.start && event.start + seconds,
    end: event.end + seconds,
  }));
}

export const withoutStarts = (events) =>
  [...events].map((event) => ({ ...event, start: undefined, kind: event.kind === 'delay' ? 'service' : event.kind }));
