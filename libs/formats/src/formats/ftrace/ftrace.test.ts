import { describe, expect, test } from 'vitest';
import { read } from '../../testing/read';

const NAME = 'web: a-1 [2]';
const [idle, user] = [
  ['swapper/0', 0],
  [NAME, 7],
];
const options = { tasks: /^web/ };
const rows = ({ events }) => events.map(({ station, arrive, start, end }) => [station, arrive, start, end]);

/** One interaction: a turn, a preemption, a turn, a wait for the disk, and a last turn. */
const STEPS = [
  [1, idle],
  [2, idle, 'R', user],
  [3, user, 'R+', idle],
  [4, idle, 'R', user],
  [5, user, 'D', idle],
  [6, idle],
  [7, idle, 'R', user],
  [8, user, 'S', idle],
];
const EXPECTED = [
  ['cpu', 1, 2, 3],
  ['cpu', 3, 4, 5],
  ['disk', 5, undefined, 6],
  ['cpu', 6, 7, 8],
  ['terminal', 1, undefined, 8],
];

const kernel = (states = {}, arrow = '==> ') => ({
  wake: `comm=${NAME} pid=7 prio=120 target_cpu=001`,
  change: ([name, id], state, [next, nextId]) =>
    `prev_comm=${name} prev_pid=${id} prev_prio=120 prev_state=${states[state] ?? state} ${arrow}next_comm=${next} next_pid=${nextId} next_prio=120`,
});
const plugIn = {
  wake: `${NAME}:7 [120] success=1 CPU:001`,
  change: (from, state, to) => `${from.join(':')} [120] ${state} ==> ${to.join(':')} [120]`,
};
const plain = (task, time) => `  ${task.join('-')}  [001]  ${time}: `;

function trace(header = plain, wording = kernel()) {
  return STEPS.map(([time, task, state, next]) => {
    const event = state ? `sched_switch:   ${wording.change(task, state, next)}` : `sched_wakeup: ${wording.wake}`;
    return header(task, time.toFixed(6)) + event;
  });
}
const readLines = (lines) => read(lines.join('\n'), options);

describe('the same interaction is read from', () => {
  const withFlags = (task, time) => `${task.join('-')} [001] dNh2. ${time}: `;
  const android = (task, time) => `<...>-${task[1]} (${task[1] ? '    7' : '-----'}) [001] d..3 ${time}: `;
  const section = (lines) => ['  <script class="trace-data" type="application/text">', ...lines, '  </script>'];
  const viewer = ['<!DOCTYPE html>', '<html>', '<script>', ...Array(6000).fill('var x = "job,station";'), '</script>'];
  test.each([
    ["the kernel's file", ['# tracer: nop', '# entries-in-buffer/entries-written: 8/8   #P:2', ...trace(withFlags)]],
    ['trace_pipe', trace(withFlags)],
    ['trace-cmd report', ['version = 6', 'CPU 0 is empty', 'cpus=2', ...trace(plain, plugIn)]],
    ['its latency layout', trace((task, time) => `${task.join('-')}   1d..3 ${time}: `, plugIn)],
    ['its instances, in nanoseconds', trace((task, time) => `mine: ${plain(task, `${time}000`)}(+12)  `)],
    ['the numbers of an old kernel', trace(plain, kernel({ R: 0, 'R+': 4096, D: 130, S: 1 }, ''))],
    ['the numbers of a new one', trace(plain, kernel({ R: 0, 'R+': 256, D: 2, S: 128 }, ''))],
    [
      'a trace with stacks and markers',
      trace().flatMap((line) => [
        line,
        `${plain(user, '0.0')}<stack trace>`,
        ' => schedule',
        `${plain(user, '0.0')}0: B|7|x-1 [000] 9.0: sched_switch: nonsense`,
      ]),
    ],
    ['atrace', ['capturing trace... done', 'TRACE:', '# tracer: nop', ...trace(android)]],
    [
      'a systrace page',
      [...viewer, ...section(['PROCESS DUMP', 'root 1 0']), ...section(trace(android)), ...section(['{"a": []}'])],
    ],
    [
      'an old systrace page',
      [
        ...viewer,
        '  <script>',
        '  var linuxPerfData = "\\',
        ...trace().map((line) => `${line}\\n\\`),
        '\\n";',
        'go();',
      ],
    ],
    [
      'perf, with call stacks and other events',
      trace((task, time) => `${task[0]} 5/${task[1]} [001] ${time}000:    1  sched:`).flatMap((line) => [
        line,
        '\tffffffff81000000 schedule+0x2a ([kernel.kallsyms])',
        '  core.c:6520',
        '                 f8350 write+0x10 (/lib/libc.so.6)',
        '',
        'web 7 [001] 0.500000:     250000 cpu-clock:  ffffffff81000000 schedule+0x2a ([kernel.kallsyms])',
        'web 7 [001] 0.500000: sched:sched_stat_runtime: comm=web pid=7 runtime=5 [ns]',
      ]),
    ],
  ])('%s', async (_, lines) => {
    const result = await readLines(lines);
    expect(rows(result)).toEqual(EXPECTED);
    expect(result.problems).toEqual([]);
    expect(result.notes).toMatch(/^[^\n]*: Read 7\.00 s on 1 CPU: 6 switches, 2 wake-ups\.$/);
    expect(result.events[0]).toMatchObject({ job: `${NAME}:7`, server: '1' });
  });
});

describe('sched_waking', () => {
  const waking = (line) => line.replace('sched_wakeup', 'sched_waking');

  test('stands for a wake-up, which counts once if both are there', async () => {
    const both = trace().flatMap((line) => (line.includes('sched_wakeup') ? [waking(line), line] : line));
    for (const lines of [trace().map(waking), both]) {
      const result = await readLines(lines);
      expect(rows(result)).toEqual(EXPECTED);
      expect(result.notes).toContain(' 2 wake-ups.');
    }
  });

  test('that comes just before its task leaves the CPU keeps the wait that follows', async () => {
    const [wake, onto, , , , , , sleep] = trace().map(waking);
    const at = (time, line) => line.replace(/\d\.000000/, time);
    const result = await readLines([wake, onto, at('7.999990', wake), sleep, at('9.0', onto), at('10.0', sleep)]);
    expect(rows(result).slice(2)).toEqual([
      ['cpu', 8, 9, 10],
      ['terminal', 8, undefined, 10],
    ]);
    expect(result.notes).not.toContain('lacks');
  });
});

test.each([
  ['CPU:1 [LOST 12 EVENTS]', 'lost 12 events'],
  ['CPU:1 [1200 EVENTS DROPPED]', 'lost 1,200 events'],
  ['CPU:1 [EVENTS DROPPED]', 'lost at least 1 event'],
  ['##### CPU 1 buffer started ####', 'lost at least 1 event'],
  ['# entries-in-buffer/entries-written: 8/50   #P:2', 'lost 42 events'],
])('the loss in "%s" is reported', async (line, note) => {
  expect(await readLines([line, ...trace()])).toMatchObject({ problems: [], notes: expect.stringContaining(note) });
});

test('the loss that perf reports on standard error is noticed', async () => {
  const lines = trace((task, time) => `${task.join(' ')} [001] ${time}: sched:`);
  const result = await readLines([
    ...lines,
    'Warning:',
    'Processed 8 events and lost 2 chunks!',
    'Check IO/CPU overload!',
  ]);
  expect(result).toMatchObject({ problems: [], notes: expect.stringContaining('lost at least 1 sample') });
});

test('a damaged line, and a clock that does not count seconds, are named', async () => {
  const [first] = trace();
  const { problems } = await readLines([...trace(), 'rubbish', first.replace('1.000000', '8812345')]);
  expect(problems).toEqual(['9: not a line of ftrace: "rubbish"', expect.stringMatching(/^10: .* not in seconds/)]);
});

test('a file cut in its last line gives what came before', async () => {
  const result = await read(trace().join('\n').slice(0, -20), options);
  expect(rows(result)).toEqual(EXPECTED.slice(0, 3));
  expect(result.problems).toEqual([expect.stringMatching(/^8: cannot read this sched_switch/)]);
});

test('a page with no trace in it is refused', async () => {
  await expect(read('<html>\n<p>Hello</p>')).rejects.toThrow('is a web page, with no systrace data');
});
