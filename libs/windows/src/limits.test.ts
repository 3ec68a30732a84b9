import { expect, test } from 'vitest';
import { Windower, parseSummary } from './index';

const limits = { systems: 3, stations: 3, jobs: 3, events: 50 };
const stay = (end, change) => ({
  system: 'a',
  job: 'u',
  station: 'cpu',
  kind: 'cpu',
  arrive: end - 0.5,
  end,
  ...change,
});
const flood = (field, length) => Array.from({ length }, (_, index) => stay(1 + index / 1000, { [field]: `n${index}` }));

test.each([
  ['system', 3, 'over 3 systems, at "n3"'],
  ['station', 3, 'over 3 stations in system "a", at "n3"'],
  ['job', 3, 'over 3 jobs at once in system "a", at "n3"'],
  ['class', 50, 'over 50 events'],
])('a flood of new %s names is refused just past its limit', (field, most, message) => {
  expect(() => new Windower({ limits }).add(flood(field, most))).not.toThrow();
  expect(() => new Windower({ limits }).add(flood(field, most + 1))).toThrow(message);
});

test.each([
  ['station', 57],
  ['job', 57],
  ['class', 10],
])('a live system counts a flood of %s names, and recovers', (field, excess) => {
  const problems = [];
  const windower = new Windower({ limits, length: 10, idleTimeout: 10, onExcess: (problem) => problems.push(problem) });
  const later = Array.from({ length: 30 }, (_, index) => stay(100 + 2 * index));
  const summaries = [...windower.add(flood(field, 60))];
  expect(problems).toHaveLength(excess);
  summaries.push(...windower.add(later), ...windower.finish());
  expect(windower.skipped.excess).toBe(problems.length);
  expect(parseSummary(JSON.stringify(summaries[0])).skipped.excess).toBeGreaterThanOrEqual(excess);
  expect(summaries.at(-1)).toMatchObject({ start: 150, stations: [{ name: 'cpu', stays: { count: 5 } }] });
});

/** Two thousand a second, each of 0.4 ms and a job of its own. */
const requests = (count, more) =>
  Array.from({ length: count }, (_, index) => {
    const times = { job: `request ${index}`, arrive: index / 2000, end: index / 2000 + 0.0004 };
    return stay(0, { ...times, station: 'terminal', kind: 'terminal', ...more });
  });

test('requests that end their jobs are forgotten, and windows close without waiting out the idle timeout', () => {
  const options = { length: 10, limits: { ...limits, jobs: 55_000, events: 60_000 } };
  expect(() => new Windower(options).add(requests(56_000))).toThrow('over 55,000 jobs');

  const events = requests(95_000, { endsJob: true });
  const first = new Windower(options);
  const summaries = first.add(events.slice(0, 51_000));
  const second = new Windower(options);
  for (const saved of JSON.parse(JSON.stringify([...first.save()]))) second.restore(saved);
  summaries.push(...second.add(events.slice(51_000)));
  expect(summaries).toHaveLength(4);
  for (const summary of summaries) {
    expect(summary).toMatchObject({ responses: { count: 20_000 }, firstRequests: 20_000, skipped: { clipped: 0 } });
    expect(summary.waitingTime).toBeCloseTo(8, 6);
  }
});

test('a request that is still running holds its window open, though the jobs around it have ended', () => {
  const interaction = stay(28, { job: 'slow', arrive: 8.5, station: 'terminal', kind: 'terminal' });
  const events = [...requests(110_000, { endsJob: true }), stay(9, { job: 'slow' }), interaction];
  const [first] = new Windower({ length: 10 }).add(events.sort((left, right) => left.end - right.end));
  expect(first.waitingTime).toBeCloseTo(8 + 1.5, 6);
});
