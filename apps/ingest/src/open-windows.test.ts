import { expect, test } from 'vitest';
import { OpenWindows } from './open-windows';

const OPTIONS = { length: 10 };

/** Two thousand requests a second, from users who each come once. */
function requests(count) {
  return Array.from({ length: count }, (_, index) => {
    const length = 0.001 * (1 + (index % 7));
    const times = { system: 's', job: `user ${index}`, arrive: index / 2000 - length, end: index / 2000 };
    const calls = { station: 'web', operation: `GET /${index % 3}`, from: 0, to: length };
    return index % 2 === 0
      ? { ...times, station: 'terminal', kind: 'terminal', calls, spanCount: 1, spanFlaws: { orphans: 1 } }
      : { ...times, station: 'web', kind: 'service', start: times.arrive, server: `core ${index % 4}` };
  });
}

const throughText = (windows) => Array.from(windows.save(), (record) => JSON.parse(JSON.stringify(record)));
const windowsOf = (windows) => windows.flush(Infinity, () => []).summaries.map(({ summary }) => summary);

test('a small system is saved in the form that the first release reads', () => {
  const windows = new OpenWindows(OPTIONS);
  windows.add(requests(100), 0);
  const [layout, { saved }] = throughText(windows);
  expect(layout).toBe('1/10');
  expect(saved.held).toHaveLength(100);
});

test('a large one is saved in parts, and goes on as if it had not stopped', () => {
  const events = requests(52_000);
  const options = { ...OPTIONS, idleTimeout: 30 };
  const unbroken = new OpenWindows(options);
  expect(unbroken.add(events, 0)).toEqual([]);
  const records = throughText(unbroken);
  expect(records[0]).toBe('2/10');
  expect(records.find(({ saved }) => saved).saved).toMatchObject({ held: [], sessions: { sessions: [] } });

  const restored = new OpenWindows(options);
  expect(restored.restore(records, 0)).toBe(true);
  const later = events
    .slice(0, 6)
    .map((event) => ({ ...event, arrive: event.arrive + 70, end: event.end + 70, start: undefined }));
  const closed = restored.add(later, 0);
  expect(closed.reduce((sum, { spans }) => sum + (spans?.flaws.orphans ?? 0), 0)).toBe(26_000);
  expect(closed).toEqual(unbroken.add(later, 0));
  expect(windowsOf(restored)).toEqual(windowsOf(unbroken));
});
