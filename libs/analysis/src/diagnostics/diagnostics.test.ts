import { simulate } from '@kneepoint/simulator';
import { oneStation, shifted, summarize } from '@kneepoint/testing';
import { describe, expect, test } from 'vitest';
import { analyzeWindow } from '../analyze-window';
import { analyze } from '../testing/analyze';

const warningsOf = (events) => analyze(events).result.warnings.join('\n');
const byEnd = (events) => events.sort((left, right) => left.end - right.end);
const open = (arrivalRate) => ({ arrivalRate, stations: [{ name: 'cpu', visits: 1, serviceTime: 0.05 }] });

describe('a load that shifts within the window is pointed out', () => {
  test('when users grow, though throughput cannot', () => {
    expect(warningsOf(simulate(oneStation(20, {}), { duration: 5000, ramp: 3 }))).toMatch(
      /load shifted.* rose by (9\d|10\d)%/,
    );
  });

  test('when arrivals peak in the middle', () => {
    const burst = shifted(simulate(open(8), { duration: 300, seed: 2 }), 350, 'b');
    expect(warningsOf(byEnd([...simulate(open(3), { duration: 1000 }), ...burst]))).toContain('peaked in the middle');
  });
});

test("Little's law does not close while a backlog builds", () => {
  const [, second] = summarize(simulate(open(30), { duration: 600 }), { length: 60 });
  expect(analyzeWindow(second).result.warnings).toContainEqual(expect.stringContaining("Little's law does not close"));
});

describe('correlated transitions', () => {
  const stations = ['cpu', 'disk', 'tape'].map((name) => ({ name, serviceTime: 0.01 }));
  const loop = (device) => ({ terminal: { cpu: 1 }, cpu: { [device]: 0.8, terminal: 0.2 }, [device]: { cpu: 1 } });
  const users = (device) => ({ name: device, users: 50, thinkTime: 5, transitions: loop(device) });

  test('within jobs are an aside, as when each user keeps to one device', () => {
    const events = simulate({ stations, classes: [users('disk'), users('tape')] }, { interactions: 10_000 });
    const { notes } = analyze([...events].map((event) => ({ ...event, class: undefined })));
    expect(notes).toEqual([
      {
        about: 'aside',
        text: expect.stringMatching(/from "cpu", (79|80|81)% go to "(disk|tape)" after coming from "\2"/),
      },
    ]);
  });

  test('across jobs are a doubt, as when everybody changes device at once', () => {
    const phase = (device) =>
      simulate(
        {
          users: 50,
          thinkTime: 5,
          stations: stations.filter(({ name }) => name in loop(device)),
          transitions: loop(device),
        },
        { duration: 200 },
      );
    expect(warningsOf([...phase('disk'), ...shifted(phase('tape'), 200)])).toContain('correlated across jobs');
  });
});

test('a steady Markov system draws no warning in any whole window', () => {
  const stations = [
    { name: 'cpu', visits: 3, serviceTime: 0.01 },
    { name: 'disk', visits: 2, serviceTime: 0.01 },
  ];
  const windows = summarize(simulate({ users: 30, thinkTime: 2, stations }, { duration: 3000 }), { length: 60 }).slice(
    1,
    -1,
  );
  expect(windows.flatMap((window) => analyzeWindow(window).result.warnings)).toEqual([]);
});
