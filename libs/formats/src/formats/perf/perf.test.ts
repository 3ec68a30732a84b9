import { describe, expect, test } from 'vitest';
import { read } from '../../testing/read';

const line = (time, cpu, event) => `   some: task [x] 1 [00${cpu}] ${time.toFixed(6)}:  sched:${event}`;
const wake = (time, [name, id]) => line(time, 0, `sched_wakeup: comm=${name} pid=${id} prio=120 target_cpu=000`);
const change = (time, [name, id], state, [nextName, nextId], cpu = 0) =>
  line(
    time,
    cpu,
    `sched_switch: prev_comm=${name} prev_pid=${id} prev_prio=120 prev_state=${state} ==> next_comm=${nextName} next_pid=${nextId} next_prio=120`,
  );

const [idle, user, other] = [
  ['swapper/0', 0],
  ['web: worker 1', 7],
  ['cron', 9],
];
const options = { tasks: /^web/ };
const readLines = (lines, more = {}) => read(lines.join('\n'), { ...options, ...more });
const rows = ({ events }) =>
  events.map(({ station, arrive, start, end, server }) => [station, arrive, start, end, server]);

describe('perf script text', () => {
  test('becomes turns on a CPU, disk stays and interactions', async () => {
    const result = await readLines([
      '# captured on: a test',
      wake(1, user),
      change(2, idle, 'R', user),
      '\tffffffff81000000 schedule+0x2a ([kernel.kallsyms])',
      '',
      wake(2.5, user),
      change(3, user, 'R+', other),
      change(4, idle, 'R', user, 1),
      '  web 7 [001] 4.900000: block:block_rq_issue: 254,0 RS 4096 () 64 + 8 [web]',
      change(5, user, 'D', idle, 1),
      wake(7, user),
      change(8, other, 'S', user),
      change(9, user, 'S', idle),
    ]);
    expect(rows(result)).toEqual([
      ['cpu', 1, 2, 3, '0'],
      ['cpu', 3, 4, 5, '1'],
      ['disk', 5, undefined, 7, undefined],
      ['cpu', 7, 8, 9, '0'],
      ['terminal', 1, undefined, 9, undefined],
    ]);
    expect(result).toMatchObject({
      problems: [],
      notes: expect.stringMatching(/^[^\n]*: Read 8.00 s on 2 CPUs: 6 switches, 3 wake-ups, 1 block event\.$/),
    });
    expect(new Set(result.events.map((event) => event.job))).toEqual(new Set(['web: worker 1:7']));
  });

  test("is read in the wording of perf's scheduler plug-in too", async () => {
    const result = await readLines([
      line(1, 0, 'sched_wakeup: web:7 [120] CPU:000'),
      line(2, 0, 'sched_switch: swapper/0:0 [120] R ==> web:7 [120]'),
      line(3, 0, 'sched_switch: web:7 [120] S ==> swapper/0:0 [120]'),
    ]);
    expect(rows(result)).toEqual([
      ['cpu', 1, 2, 3, '0'],
      ['terminal', 1, undefined, 3, undefined],
    ]);
  });

  test('gives no interaction whose beginning or end it missed', async () => {
    const result = await readLines([change(1, idle, 'R', user), change(2, user, 'S', idle), wake(3, user)]);
    expect(rows(result)).toEqual([['cpu', 1, 1, 2, '0']]);
    expect(result.notes).toContain('Left out 1 interaction');
  });

  test('has its gaps, lost samples and damaged lines counted', async () => {
    const result = await readLines([
      change(1, user, 'S', idle),
      change(2, idle, 'R', user),
      change(3, user, 'R', other),
      '  perf 3 [000] 3.500000: PERF_RECORD_LOST lost 42',
      change(4, user, 'S', idle),
      line(5, 0, 'sched_switch: prev_comm=web prev_p'),
      wake(1, user),
    ]);
    expect(rows(result)).toEqual([
      ['cpu', 2, 2, 3, '0'],
      ['cpu', 3, 3, 4, '0'],
      ['terminal', 2, undefined, 4, undefined],
    ]);
    expect(result.notes).toMatch(/lacks 1 wake-up .* 1 switch onto a CPU .* too many to trust/);
    expect(result.notes).toContain('lost 42 samples');
    expect(result.problems).toEqual([
      expect.stringMatching(/^6: cannot read this sched_switch/),
      '7: time goes back from 4 to 1',
    ]);
  });

  test('names the tasks it has when none matches', async () => {
    await expect(readLines([change(1, other, 'S', idle)])).rejects.toThrow(
      'no task that matches --tasks "^web" ran. Most often run: "cron"',
    );
  });
});

describe('tasks that hardly take part', () => {
  /** Each task has a CPU to itself, and works for `work` seconds in every `every`. */
  function workload(tasks) {
    const timed = tasks.flatMap(({ every, work, from = 0, to = 100 }, index) => {
      const task = ['web', index + 1];
      return Array.from(
        { length: Math.floor((to - from) / every) },
        (_, step) => from + step * every + index / 1000,
      ).flatMap((time) => [
        [time, wake(time, task)],
        [time, change(time, idle, 'R', task, index)],
        [time + work, change(time + work, task, 'S', idle, index)],
      ]);
    });
    return timed.sort((left, right) => left[0] - right[0]).map(([, text]) => text);
  }
  const busy = { every: 0.2, work: 0.01 };
  const checkpointer = { every: 3, work: 0.0005 };
  const interactionsOf = ({ events }, id) =>
    events.filter(({ job, kind }) => job === `web:${id}` && kind === 'terminal').length;

  test('are set aside and counted, even when they outnumber the users', async () => {
    const lines = workload([busy, busy, checkpointer, checkpointer, checkpointer]);
    const result = await readLines(lines);
    expect([1, 2, 3, 4, 5].map((id) => interactionsOf(result, id))).toEqual([500, 500, 0, 0, 0]);
    expect(result.notes).toContain('Set aside 3 tasks');
    expect(interactionsOf(await readLines(lines, { allTasks: true }), 3)).toBe(33);
  });

  test.each([
    ['joins late', { ...busy, from: 97 }, 15],
    ['leaves early', { ...busy, to: 3 }, 15],
    ['makes cheap requests as often as the rest', { ...busy, work: 0.001 }, 500],
    ['makes rare but heavy requests', { every: 5, work: 0.2 }, 20],
  ])('do not include a user who %s', async (_, task, interactions) => {
    expect(interactionsOf(await readLines(workload([task, busy, busy, busy])), 1)).toBe(interactions);
  });

  test('are judged by their past in a live trace, whose users lose nothing', async () => {
    const result = await readLines(workload([busy, busy, checkpointer]), { isLive: true });
    expect([1, 2].map((id) => interactionsOf(result, id))).toEqual([500, 500]);
    expect(interactionsOf(result, 3)).toBeLessThanOrEqual(2);
  });

  test('do not include ordinary users beside a hog', async () => {
    const result = await readLines(workload([busy, busy, { every: 10, work: 9.9 }]));
    expect(result.notes).not.toContain('Set aside');
  });
});
