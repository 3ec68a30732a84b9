/** Times the reading of perf's text beside `perf script` writing it, on a recording of processes started here. */
import { ImportLog, readLiveTrace } from '@kneepoint/formats';
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { markdownTable } from '../accuracy/markdown';
import { judge } from './judge';
import { median } from './median';

const ROUNDS = 3;
const NAME = `kneepoint${process.pid % 1e5}`;
const CASES = [
  { title: 'Switches and wake-ups', flags: [], exchanges: 100_000 },
  { title: 'With call stacks', flags: ['-g'], exchanges: 20_000 },
];

/** Two processes that wake each other through a pipe. Only events that name one of them leave the kernel. */
function record(folder: string, flags: string[], exchanges: number): string {
  const data = join(folder, 'perf.data');
  execFileSync(
    'perf',
    [
      ...[
        'record',
        '--quiet',
        '--all-cpus',
        '--synth=no',
        '--no-buildid',
        '--mmap-pages',
        '16M',
        '--output',
        data,
        ...flags,
      ],
      ...['--event', 'sched:sched_switch', '--filter', `prev_comm == "${NAME}" || next_comm == "${NAME}"`],
      ...['--event', 'sched:sched_wakeup', '--filter', `comm == "${NAME}"`],
      ...['--', join(folder, NAME), '-c', workload(exchanges)],
    ],
    { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] },
  );
  return data;
}

function workload(exchanges: number): string {
  const ask = `n=0; while [ $n -lt ${exchanges} ]; do echo; read -r line; n=$((n + 1)); done`;
  return `(${ask}) < answers | (while read -r line; do echo; done) > answers`;
}

function timePerf(data: string, text: string): number {
  const output = openSync(text, 'w');
  try {
    const begun = performance.now();
    execFileSync('perf', ['script', '--input', data, '--show-lost-events'], { stdio: ['ignore', output, 'ignore'] });
    return (performance.now() - begun) / 1000;
  } finally {
    closeSync(output);
  }
}

/** From bytes to events, as `collect` does it. */
async function timeReader(text: string): Promise<{ seconds: number; events: number }> {
  async function* bytes(): AsyncGenerator<Buffer> {
    yield* createReadStream(text) as AsyncIterable<Buffer>;
  }
  const [log, begun] = [new ImportLog(), performance.now()];
  let events = 0;
  for await (const batch of readLiveTrace(text, bytes(), { tasks: new RegExp(`^${NAME}$`) }, log))
    events += batch.length;
  if (log.malformed > 0) throw new Error(`${log.malformed} of perf's lines could not be read`);
  return { seconds: (performance.now() - begun) / 1000, events };
}

async function compare(folder: string): Promise<string[][]> {
  // A task is named after the file that it was started from.
  symlinkSync('/bin/sh', join(folder, NAME));
  execFileSync('mkfifo', [join(folder, 'answers')]);
  const rows: string[][] = [];
  for (const { title, flags, exchanges } of CASES) {
    const [data, text] = [record(folder, flags, exchanges), join(folder, 'perf.txt')];
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++)
      rounds.push({ perf: timePerf(data, text), ...(await timeReader(text)) });
    const [perf, ours] = [median(rounds.map((each) => each.perf)), median(rounds.map((each) => each.seconds))];
    const events = rounds[0]?.events.toLocaleString('en-US') ?? '';
    rows.push([title, events, perf.toFixed(2), ours.toFixed(2), (perf / ours).toFixed(1), judge(ours < perf)]);
  }
  return rows;
}

const probe = [
  'record',
  '--all-cpus',
  '--event',
  'sched:sched_wakeup',
  '--filter',
  `comm == "${NAME}"`,
  '--output',
  '-',
  'true',
];
if (spawnSync('perf', probe, { stdio: 'ignore' }).status !== 0) {
  console.log('Not run: perf is missing, or may not trace the scheduler.');
} else {
  const folder = mkdtempSync(join(tmpdir(), 'kneepoint-'));
  try {
    const heading = ['Recording', 'Events', 'perf script (s)', 'Kneepoint (s)', 'Times faster', 'Target: over 1'];
    console.log(markdownTable(heading, await compare(folder)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
