import { simulate } from '@kneepoint/simulator';
import { expectWithin, oneStation, summarize } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { analyzeWindow } from './analyze-window';
import { analyze } from './testing/analyze';

const events = [...simulate(oneStation(8, {}), { interactions: 20_000 })];
const isInteraction = (event) => event.kind === 'terminal';

test('the prediction does not depend on the observed response time', () => {
  const [summary] = summarize(events, {});
  const slower = analyzeWindow({
    ...summary,
    responses: { ...summary.responses, mean: 3 * summary.responses.mean },
  }).result;
  expect(slower.predicted).toEqual(analyzeWindow(summary).result.predicted);
  expect(slower.warnings).toEqual([
    expect.stringContaining("Little's law"),
    expect.stringContaining('somewhere untraced'),
    expect.stringContaining('Poor fit'),
  ]);
});

describe('there is no prediction, and a warning says why,', () => {
  test.each([
    ['with a handful of interactions', events.slice(0, 10), 'too little data'],
    ['with no interactions', events.filter((event) => !isInteraction(event)), 'no interaction'],
    ['with nothing but interactions', events.filter(isInteraction), 'no station did any work'],
    ['if the trace is sampled', events.map((event) => ({ ...event, sampling: 0.3 })), 'keeping about 30%'],
  ])('%s', (_, trace, reason) => {
    const { result, model } = analyze(trace);
    expect(model).toBeNull();
    expect(result).toMatchObject({
      predicted: { responseTime: null, throughput: null },
      saturation: { users: null, bottleneck: null },
    });
    expect(result.warnings[0]).toContain(reason);
    // JSON would turn NaN and Infinity into null, so this holds only if there are none.
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });
});

test('short sessions do not inflate the saturation point', () => {
  // Every fourth think time is the gap between one user leaving and another coming, so a user's cycle has 7.5 s of it.
  const finished = new Map();
  const turningOver = events.map((event) => {
    const count = finished.get(event.job) ?? 0;
    if (isInteraction(event)) finished.set(event.job, count + 1);
    return { ...event, job: `${event.job}-${count >> 2}` };
  });
  const { result } = analyze(turningOver);
  expectWithin(result.saturation.users, 8.5, 0.05);
  expectWithin(result.predicted.throughput, result.observed.throughput, 0.05);
  expect(result.warnings).toContainEqual(expect.stringContaining('25% of requests began a session'));
});

test('every window that misses many users, near an end of the trace, says so', () => {
  const crowd = simulate(oneStation(600, { serviceTime: 0.001 }), { duration: 200 });
  const results = summarize(crowd, { length: 5 }).map((summary) => analyzeWindow(summary).result);
  const short = results.filter(({ users }) => users < 0.9 * 600);
  expect(short.length).toBeGreaterThan(6);
  for (const { warnings } of short) expect(warnings.join()).toMatch(/Near an end of the trace|No prediction/);
  expect(results[20].warnings).toEqual([]);
});

test('a station spelt in two ways is pointed out', () => {
  const mixed = events.map((event) =>
    event.job === 'u1' ? { ...event, station: event.station.toUpperCase() } : event,
  );
  expect(analyze(mixed).result.warnings).toContainEqual(expect.stringContaining('"POOL" and "pool"'));
});
