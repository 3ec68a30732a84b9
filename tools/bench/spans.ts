/** Times `replay` on real spans: beside programs that only decode them, and against itself at ten times as many. */
import { markdownTable } from '../accuracy/markdown';
import { judge } from './judge';
import { compare, lastOutput, replayOf, writeScratch } from './measure';
import {
  FULL_SCHEMA,
  RECORDINGS,
  asFrame,
  asJsonLine,
  readRecording,
  repeatedRequests,
  spansOf,
  type OtlpRequest,
} from './repeated-spans';

const BYTES = 2e8;
const RUNS = 3;
const MOST_OF_BARE = 1.5;
const MOST_TIME = 11;
const MOST_MEMORY = 1.3;

interface Encoding {
  label: string;
  encode: (request: OtlpRequest) => Buffer;
  /** The fastest plain way to decode a file, which keeps nothing. */
  script: string;
}

const JSON_LINES: Encoding = {
  label: 'JSON Lines',
  encode: asJsonLine,
  script: `let rest = '';
    require('node:fs').createReadStream(process.argv[1], 'utf8').on('data', (chunk) => {
      const lines = chunk.split('\\n');
      lines[0] = rest + lines[0];
      rest = lines.pop();
      for (const line of lines) JSON.parse(line);
    });`,
};

const FRAMES: Encoding = {
  label: 'protobuf',
  encode: asFrame,
  script: `const request = require('protobufjs').loadSync(${JSON.stringify(FULL_SCHEMA)}).lookupType('ExportTraceServiceRequest');
    let rest = Buffer.alloc(0);
    require('node:fs').createReadStream(process.argv[1]).on('data', (chunk) => {
      rest = Buffer.concat([rest, chunk]);
      while (rest.length >= 4 && rest.length >= 4 + rest.readUInt32BE()) {
        const end = 4 + rest.readUInt32BE();
        request.decode(rest.subarray(4, end));
        rest = rest.subarray(end);
      }
    });`,
};

interface SpanFile {
  path: string;
  rounds: number;
  spans: number;
}

/** With no number of rounds, as many as make the usual size. */
function writeSpans(recording: string, { encode }: Encoding, givenRounds?: number): SpanFile {
  const requests = readRecording(recording);
  const bytesARound = requests.reduce((sum, request) => sum + encode(request).length, 0);
  const rounds = givenRounds ?? Math.round(BYTES / bytesARound);
  function* pieces(): Generator<Buffer> {
    for (const request of repeatedRequests(recording, rounds)) yield encode(request);
  }
  return {
    path: writeScratch(givenRounds ? 'more-spans' : 'spans', pieces()),
    rounds,
    spans: rounds * requests.flatMap(spansOf).length,
  };
}

/** That the last command's windows hold them all shows that it did the work. */
function checkReplayed({ spans }: SpanFile): void {
  const windows = lastOutput().map((line) => JSON.parse(line) as { spans?: { count: number } });
  const replayed = windows.reduce((sum, window) => sum + (window.spans?.count ?? 0), 0);
  if (replayed !== spans) throw new Error(`${replayed} of ${spans} spans were replayed`);
}

function besideBare(name: string, recording: string, encoding: Encoding): string[] {
  const file = writeSpans(recording, encoding);
  const [bare, replay] = compare(['--eval', encoding.script, file.path], replayOf(file.path), RUNS);
  checkReplayed(file);
  const ratio = replay.seconds / bare.seconds;
  const figures = [bare.seconds, replay.seconds, ratio, replay.processorSeconds / bare.processorSeconds];
  return [
    `${name}, ${encoding.label}`,
    file.spans.toLocaleString('en-US'),
    String(lastOutput().length),
    ...figures.map((figure) => figure.toFixed(2)),
    `${MOST_OF_BARE}: ${judge(ratio <= MOST_OF_BARE)}`,
  ];
}

function tenTimes(name: string, recording: string, encoding: Encoding): string[] {
  const few = writeSpans(recording, encoding);
  const many = writeSpans(recording, encoding, 10 * few.rounds);
  const [small, large] = compare(replayOf(few.path), replayOf(many.path), RUNS);
  checkReplayed(many);
  const time = large.seconds / small.seconds;
  const memory = large.megabytes / small.megabytes;
  return [
    `${name}, ${encoding.label}`,
    `${small.seconds.toFixed(1)}, ${large.seconds.toFixed(1)}`,
    `${time.toFixed(1)}: ${judge(time <= MOST_TIME)}`,
    (large.processorSeconds / small.processorSeconds).toFixed(1),
    `${small.megabytes.toFixed(0)}, ${large.megabytes.toFixed(0)}`,
    `${memory.toFixed(2)}: ${judge(memory <= MOST_MEMORY)}`,
  ];
}

const rows = [JSON_LINES, FRAMES].flatMap((encoding) =>
  Object.entries(RECORDINGS).map(([name, recording]) => besideBare(name, recording, encoding)),
);
console.log(
  markdownTable(
    ['200 MB of', 'Spans', 'Windows', 'Decoding alone (s)', 'Replay (s)', 'Ratio', 'In processor time', 'Target'],
    rows,
  ),
);
console.log();
console.log(
  markdownTable(
    [
      '200 MB and 2 GB of',
      'Time (s)',
      `Ratio, at most ${MOST_TIME}`,
      'In processor time',
      'Peak memory (MB)',
      `Ratio, at most ${MOST_MEMORY}`,
    ],
    [tenTimes('shop', RECORDINGS.shop, JSON_LINES)],
  ),
);
