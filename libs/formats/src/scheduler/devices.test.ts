import { describe, expect, test } from 'vitest';
import { read } from '../testing/read';

const layouts = {
  perf: (time, id, event) => `web 1 ${id} [000] ${time.toFixed(6)}: ${event.slice(0, 5)}:${event}`,
  ftrace: (time, id, event) => `web 1-${id} [000] d..2 ${time.toFixed(6)}: ${event}`,
};
const [A, B] = ['8,0', '259,16'];
const issue = (device, id = 7) => [id, `block_rq_issue: ${device} R 4096 () 64 + 8 [web 1]`];
const queue = (device) => [7, `block_bio_queue: ${device} R 64 + 8 [web 1]`];
const complete = (device) => [0, `block_rq_complete: ${device} R () 64 + 8 [0]`];
const wake = [0, 'sched_wakeup: comm=web 1 pid=7 prio=120 target_cpu=000'];
const run = [0, 'sched_switch: swapper/0:0 [120] R ==> web 1:7 [120]'];
const leave = (state) => [7, `sched_switch: web 1:7 [120] ${state} ==> swapper/0:0 [120]`];
const pause = (seconds) => [seconds];

const wait = (before, during = []) => [...before, leave('D'), pause(0.01), ...during, wake, run];
const interaction = (...waits) => [wake, run, ...waits.flat(), leave('S'), pause(1)];

describe.each(Object.keys(layouts))('in %s text', (layout) => {
  async function disks(...steps) {
    let time = 1;
    const lines = steps.flat().flatMap(([first, event]) => {
      time += event ? 1e-5 : first;
      return event ? layouts[layout](time, first, event) : [];
    });
    const { events, problems, notes } = await read(lines.join('\n'), { tasks: /^web/ });
    expect(problems).toEqual([]);
    expect(events.map(({ end }) => end)).toEqual(events.map(({ end }) => end).toSorted((left, right) => left - right));
    return { names: events.filter(({ kind }) => kind === 'disk').map(({ station }) => station), notes };
  }

  test('one device is disk, whatever other tasks use', async () => {
    const { names } = await disks(interaction(wait([issue(A)], [issue(B, 9), complete(B)])), interaction(wait([])));
    expect(names).toEqual(['disk', 'disk']);
  });

  test('each of several devices is a station, from the first wait on', async () => {
    const { names, notes } = await disks(...[[issue(A)], [issue(B)], []].map((before) => interaction(wait(before))));
    expect(names).toEqual(['disk-8:0', 'disk-259:16', 'disk']);
    expect(notes).toMatch(/waited for 2 devices.* 1 wait for no known device/);
  });

  test.each([
    ['the one that answered last', wait([issue(A), issue(B)], [complete(B), complete(A)])],
    ['the disk under a volume', wait([queue('253,0'), queue(A)])],
    ['the one whose interrupt woke the task', wait([], [issue(A, 9), complete(A)])],
    ['the one last waited for, if nothing else tells', [...wait([issue(A)]), ...wait([], [complete(B), pause(0.01)])]],
  ])('a wait goes to %s', async (_, steps) => {
    const { names } = await disks(interaction(wait([issue(B)])), interaction(steps));
    expect(new Set(names.slice(1))).toEqual(new Set(['disk-8:0']));
  });

  test('a device keeps its name when another comes much later', async () => {
    const { names, notes } = await disks(
      ...[...Array(70).fill(A), B, A].map((each) => interaction(wait([issue(each)]))),
    );
    expect(names).toEqual([...Array(70).fill('disk'), 'disk-259:16', 'disk']);
    expect(notes).toContain('"disk-8:0" was the only one at first');
  });
});
