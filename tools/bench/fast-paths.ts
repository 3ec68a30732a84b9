/** Times `replay` with and without each hand-written fast path, on a million events or spans, of the form that it serves. */
import type { TraceEvent } from '@kneepoint/trace';
import { build, type Plugin } from 'esbuild';
import { readFileSync } from 'node:fs';
import { markdownTable } from '../accuracy/markdown';
import { simulated, writeEvents } from './event-files';
import { judge } from './judge';
import { compare, writeScratch } from './measure';
import { RECORDINGS, asJsonLine, repeatedRequests, spansOf } from './repeated-spans';

const EVENTS = 1_000_000;
const SPANS = 1_000_000;
const RUNS = 3;

/** A fast path that gains less is not worth its code. */
const TARGET = 1.3;

interface FastPath {
  name: string;
  input: string;
  write(events: Iterable<TraceEvent>): string;
  /** It is turned off by replacing this text of this file. */
  file: RegExp;
  on: string;
  off: string;
}

const SCANNING = { file: /line-reader\.ts$/, on: 'if (this.handler.scanner &&', off: 'if (false &&' };

const FAST_PATHS: FastPath[] = [
  { name: 'The JSON scanner', input: 'JSON Lines', write: (events) => writeEvents('events', events), ...SCANNING },
  { name: 'The CSV scanner', input: 'CSV', write: (events) => writeEvents('events', events, 'csv'), ...SCANNING },
  {
    name: "The scanners' change of unit",
    input: 'CSV in epoch nanoseconds',
    write: (events) => writeScratch('events.csv', inEpochNanoseconds(events)),
    file: /byte-cursor\.ts$/,
    on: 'this.rescale(from, whole, places, options, origin)',
    off: 'NaN',
  },
  {
    name: 'The quick check, in place of the schema',
    input: 'JSON Lines with a nested value',
    write: (events) =>
      writeEvents(
        'events',
        mapped(events, (event) => ({ ...event, tags: { zone: 1 } })),
      ),
    file: /quick-check\.ts$/,
    on: 'return needsNoCleaning(record) &&',
    off: 'return false &&',
  },
  {
    name: 'The scanner of spans',
    input: 'OTLP JSON Lines',
    write: () => writeScratch('spans', spanLines()),
    file: /otlp[\\/]json\.ts$/,
    on: '(line) => scanSpans(line, options),',
    off: '',
  },
];

function* mapped(events: Iterable<TraceEvent>, change: (event: TraceEvent) => TraceEvent): Generator<TraceEvent> {
  for (const event of events) yield change(event);
}

function* inEpochNanoseconds(events: Iterable<TraceEvent>): Generator<string> {
  const digitsOf = (seconds: number | undefined): string =>
    seconds === undefined ? '' : String(17n * 10n ** 17n + BigInt(Math.round(1e9 * seconds)));
  yield 'job,station,kind,arrive,start,end\n';
  for (const { job, station, kind, arrive, start, end } of events)
    yield `${[job, station, kind, digitsOf(arrive), digitsOf(start), digitsOf(end)].join()}\n`;
}

function* spanLines(): Generator<Buffer> {
  let spans = 0;
  for (const request of repeatedRequests(RECORDINGS.shop)) {
    yield asJsonLine(request);
    spans += spansOf(request).length;
    if (spans >= SPANS) return;
  }
}

function turningOff({ file, on, off }: FastPath): Plugin {
  return {
    name: 'turning-off',
    setup: (bundler) =>
      bundler.onLoad({ filter: file }, ({ path }) => {
        const source = readFileSync(path, 'utf8');
        if (!source.includes(on)) throw new Error(`${path} no longer has ${on}`);
        return { contents: source.replace(on, off), loader: 'ts' };
      }),
  };
}

async function bundleCommand(name: string, plugins: Plugin[]): Promise<string> {
  const outfile = writeScratch(name, []);
  await build({
    entryPoints: ['apps/cli/src/main.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['./mended/kafkajs'],
    define: { KNEEPOINT_VERSION: '"0"' },
    minifyWhitespace: true,
    plugins,
  });
  return outfile;
}

const whole = await bundleCommand('whole.cjs', []);
const rows: string[][] = [];
for (const fastPath of FAST_PATHS) {
  const lacking = await bundleCommand('lacking.cjs', [turningOff(fastPath)]);
  const replay = ['replay', fastPath.write(simulated('moore-mts', EVENTS)), '--json'];
  const [withIt, without] = compare([whole, ...replay], [lacking, ...replay], RUNS);
  const ratio = without.processorSeconds / withIt.processorSeconds;
  const figures = [withIt.processorSeconds, without.processorSeconds].map((seconds) => seconds.toFixed(1));
  rows.push([fastPath.name, fastPath.input, ...figures, `${ratio.toFixed(2)}: ${judge(ratio >= TARGET)}`]);
}
console.log(markdownTable(['Fast path', 'Input', 'With (s)', 'Without (s)', `Ratio, at least ${TARGET}`], rows));
