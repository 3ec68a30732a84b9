import { simulate } from '@kneepoint/simulator';
import { Windower } from '@kneepoint/windows';
import { describe, expect, test } from 'vitest';
import { Fleet } from './fleet';

/** It saturates at 101 users, which the ramp reaches at 1,830 s. */
const model = { users: 40, thinkTime: 5, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.05 }] };
const windower = new Windower();
const windows = [...windower.add(simulate(model, { duration: 1200, ramp: 2 })), ...windower.finish()];
const follow = (summaries, fleet = new Fleet()) => summaries.map((window) => fleet.add(window)?.result);
const results = follow(windows);

describe('a forecast', () => {
  test('does not depend on the window that it is for', () => {
    const slower = { ...windows[12], thinkingTime: 2 * windows[12].thinkingTime, stations: windows[2].stations };
    expect(follow([...windows.slice(0, 12), slower])[12].forecast).toEqual(results[12].forecast);
    expect(results[0].forecast).toBeNull();
  });

  test('follows a rising load', () => {
    for (const { forecast, users, observed } of results.slice(10, -2)) {
      expect(Math.abs(forecast.load / users - 1)).toBeLessThan(0.02);
      expect(Math.abs(forecast.throughput / observed.throughput - 1)).toBeLessThan(0.12);
    }
  });
});

test('saturation is foreseen only within the horizon', () => {
  expect(Math.abs(results[14].saturation.secondsUntil / (1830 - 900) - 1)).toBeLessThan(0.15);
  const { saturation, trend } = follow(windows, new Fleet({ horizon: 600 }))[14];
  expect([saturation.secondsUntil, trend]).toEqual([null, { perSecond: expect.closeTo(1 / 30, 2), horizon: 600 }]);
});

describe('what a topic adds changes nothing:', () => {
  test('repeated windows', () => {
    const repeated = follow([...windows.slice(0, 10), ...windows.slice(6)]);
    expect(repeated.filter(Boolean)).toEqual(results);
  });

  test('provisional windows, which give what the final ones will', () => {
    const fleet = new Fleet();
    follow(windows.slice(0, 10), fleet);
    fleet.add({ ...windows[10], stations: [] }, true);
    expect(windows.slice(10, 12).map((window) => fleet.add(window, true).result)).toEqual(results.slice(10, 12));
    expect(follow(windows.slice(10), fleet)).toEqual(results.slice(10));
  });

  test('a restart from JSON', () => {
    const [before, after] = [new Fleet(), new Fleet()];
    follow(windows.slice(0, 10), before);
    for (const followed of before.save()) after.restore(JSON.parse(JSON.stringify(followed)));
    expect(follow(windows.slice(10), after)).toEqual(results.slice(10));
  });
});

test('summaries of version 1 are still modelled', () => {
  const old = follow(windows.map((window) => ({ ...window, version: 1, detail: undefined })));
  expect(Math.abs(old[14].outlook.limit / 101 - 1)).toBeLessThan(0.05);
});
