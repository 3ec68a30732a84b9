/**
 * Files of spans to events in order of `end`. A trace's spans may be anywhere in any of the files, so all are sorted by
 * trace before any is assembled, and the events are sorted again. Both sorts spill to disk.
 */
import { SpillSort, inBatches } from '@kneepoint/ordering';
import {
  MOST_SPANS_A_TRACE,
  SpanTally,
  compareEvents,
  eventsOfTrace,
  findingsOfTally,
  overrideSampling,
  separateTwins,
  type Span,
  type SpanOptions,
} from '@kneepoint/spans';
import { InputError, compareKeys, type TraceEvent } from '@kneepoint/trace';
import { READING_PROBLEMS, counted, finding, inFile } from '@kneepoint/wording';
import type { ImportLog } from '../import-log';
import { displayName } from '../text/file-errors';
import type { OpenFile } from './recognise';

export async function* readSpans(
  files: OpenFile[],
  options: SpanOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  const spans = new SpillSort<Span>((left, right) => compareKeys(left.traceId, right.traceId));
  const events = new SpillSort(compareEvents);
  const name = files.length === 1 && files[0] ? displayName(files[0].path) : counted(files.length, 'span file');
  try {
    for (const file of files) yield* gather(file, spans, options, log);
    const tally = new SpanTally();
    for (const trace of byTrace(spans.sorted(), tally)) {
      for (const event of eventsOfTrace(trace, options, tally)) events.add(event);
    }
    spans.close();
    if (tally.interactions === 0) throw new InputError(`${name}: ${READING_PROBLEMS.noRootSpan()}`);
    const { traces, interactions } = tally;
    log.report(finding('spans-read', { file: name, spans: tally.spans, traces, interactions }));
    for (const found of findingsOfTally(tally, options)) log.report(inFile(found, name));

    const { share } = tally.ids;
    for (const batch of inBatches(separateTwins(events.sorted()))) {
      log.events += batch.length;
      yield overrideSampling(batch, share);
    }
  } finally {
    spans.close();
    events.close();
  }
}

/** Yields empty batches, so that the caller can show progress. */
async function* gather(
  { path, format, bytes }: OpenFile,
  spans: SpillSort<Span>,
  options: SpanOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  const file = displayName(path);
  const found = { malformed: 0, damaged: 0, legacyLine: 0, spans: 0 };
  const skip = (problem: string, place: number | string): void => {
    found.malformed++;
    log.skip(`${file}:${place}`, problem);
  };
  const reader = format?.createReader(
    {
      file,
      span(parsed, place) {
        if ('problem' in parsed) {
          skip(parsed.problem, place);
          return;
        }
        found.spans++;
        log.spans++;
        spans.add(parsed);
      },
      damaged(problem, place) {
        found.damaged++;
        skip(problem, place);
      },
      legacyEncoding: (line) => (found.legacyLine ||= line),
    },
    options,
  );
  for await (const chunk of bytes) {
    reader?.write(chunk);
    yield [];
  }
  reader?.finish();
  if (found.spans === 0) {
    const cause = found.malformed > 0 ? `, only ${counted(found.malformed, 'malformed record')}` : '';
    throw new InputError(`${file}: has no spans${cause}`);
  }
  if (found.legacyLine) log.report(finding('legacy-encoding', { file, line: found.legacyLine }));
  if (found.damaged > 0) log.report(finding('damaged-span-file', { file, count: found.damaged }));
}

function* byTrace(sorted: Iterable<Span>, tally: SpanTally): Generator<Span[]> {
  const trace: Span[] = [];
  for (const span of sorted) {
    if (trace[0] && trace[0].traceId !== span.traceId) yield trace.splice(0);
    if (trace.length < MOST_SPANS_A_TRACE) trace.push(span);
    else tally.oversized++;
  }
  yield trace;
}
