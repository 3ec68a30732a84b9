import { evaluate } from '@kneepoint/prediction';
import { simulate } from '@kneepoint/simulator';
import { expectWithin, oneStation, shifted, summarize } from '@kneepoint/testing';
import { notesOf } from '@kneepoint/wording';
import { expect, test } from 'vitest';
import { analyzeHistories } from './analyze-histories';
import { remember } from './history';
import { historyOf } from './testing/history';

test('a history gives a steady saturation point that follows a change in the system', () => {
  const events = [...simulate(oneStation(8, {}), { interactions: 20_000 })];
  const faster = shifted(simulate(oneStation(12, { serviceTime: 0.5 }), { interactions: 8000 }), events.at(-1).end);
  const { fit, findings } = analyzeHistories([historyOf([...events, ...faster], { length: 200 })]);
  expectWithin(evaluate(fit).saturation.users, 21, 0.05);
  expect(notesOf(findings)).toContainEqual({ about: 'data', text: expect.stringContaining('demand at "pool" fell') });
});

test("a load's digest teaches what its pool does", () => {
  const stations = [{ name: 'cpu', visits: 2, serviceTimes: [0.03, 0.025, 0.02] }];
  const events = [8, 16, 28].flatMap((users, step) =>
    Array.from(simulate({ users, thinkTime: 1, stations }, { duration: 100 }), (event) => ({
      ...event,
      arrive: event.arrive + 100 * step,
      start: undefined,
      end: event.end + 100 * step,
    })),
  );
  const history = historyOf(events, { length: 100 });
  expect(history.loads.filter(({ digest }) => digest)).toHaveLength(2);
  const undigested = { ...history, loads: history.loads.map(({ level, pool }) => ({ level, pool })) };
  expect(analyzeHistories([history])).toEqual(analyzeHistories([undigested]));
});

test('a busy system is learnt again every five minutes, but at once when its load or its demand changes', () => {
  const minutesOf = (users, serviceTime, first, count) => {
    const model = { users, thinkTime: 1, stations: [{ name: 'cpu', visits: 1, serviceTime }] };
    const events = shifted(simulate(model, { duration: 60 * count + 30 }), 60 * first);
    return summarize(events, { length: 60 }).slice(0, count);
  };
  const windows = [
    ...minutesOf(20, 0.01, 0, 1),
    ...minutesOf(60, 0.01, 1, 16),
    ...minutesOf(20, 0.01, 17, 2),
    ...minutesOf(20, 0.02, 19, 1),
  ];
  let history;
  const learntIn = [];
  for (const [minute, window] of windows.entries()) {
    history = remember(history, window);
    if (history.unlearnt === 0) learntIn.push(minute);
  }
  // At some 3,500 requests a minute, the first 10,000 are in by the end of minute 3.
  expect(learntIn).toEqual([0, 1, 2, 3, 8, 13, 17, 19]);
});

test('a history that was stored before loads said when they were left goes on as a new one does', () => {
  const minuteOf = (users, minute) =>
    summarize(shifted(simulate(oneStation(users, { serviceTime: 0.01 }), { duration: 90 }), 60 * minute), {
      length: 60,
    })[0];
  const history = [4, 20].map(minuteOf).reduce((earlier, window) => remember(earlier, window), undefined);
  const stored = { ...history, loads: history.loads.map(({ level, pool, digest }) => ({ level, pool, digest })) };
  const next = remember(stored, minuteOf(20, 2));
  expect(next.loads.map(({ leftAt }) => leftAt)).toEqual([60, undefined]);
  expect(next).toEqual(remember(history, minuteOf(20, 2)));
});
