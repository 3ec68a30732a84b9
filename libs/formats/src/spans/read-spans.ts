/**
 * Files of spans to events in order of `end`. A trace's spans may be anywhere in any of the files, so all are sorted by
 * trace before any is assembled, and the events are sorted again. Both sorts spill to disk.
 */
import { SpillSort, inBatches } from '@kneepoint/ordering';
import {
  MOST_SPANS_A_TRACE,
  SpanSystems,
  SpellingsBySystem,
  compareEvents,
  separateTwins,
  type Span,
} from '@kneepoint/spans';
import { InputError, compareKeys, type TraceEvent } from '@kneepoint/trace';
import { READING_PROBLEMS, counted, finding, inFile } from '@kneepoint/wording';
import type { ImportLog } from '../import-log';
import type { ImportOptions } from '../import-options';
import type { OpenFile } from '../open-file';
import { readRecords } from '../read-records';

export async function* readSpans(
  files: OpenFile<'span'>[],
  options: ImportOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  const spans = new SpillSort<Span>((left, right) => compareKeys(left.traceId, right.traceId));
  const events = new SpillSort(compareEvents);
  const name = files.length === 1 && files[0] ? files[0].name : counted(files.length, 'span file');
  try {
    for (const file of files) {
      for await (const batch of readRecords(file, options, log)) {
        for (const span of batch) spans.add(span);
        log.spans += batch.length;
        // So that the caller can show progress.
        yield [];
      }
    }
    const systems = new SpanSystems(options);
    for (const trace of byTrace(spans.sorted(), systems)) {
      for (const event of systems.eventsOf(trace)) events.add(event);
    }
    spans.close();
    const { totals } = systems;
    if (totals.interactions === 0) throw new InputError(`${name}: ${READING_PROBLEMS.noRootSpan()}`);
    log.report(finding('spans-read', { file: name, ...totals }));
    for (const found of systems.findings()) log.report(inFile(found, name));

    const { spellings = new SpellingsBySystem() } = options;
    for (const batch of inBatches(separateTwins(spellings.unify(events.sorted())))) {
      log.events += batch.length;
      yield systems.markSampled(batch);
    }
  } finally {
    spans.close();
    events.close();
  }
}

function* byTrace(sorted: Iterable<Span>, systems: SpanSystems): Generator<Span[]> {
  const trace: Span[] = [];
  for (const span of sorted) {
    if (trace[0] && trace[0].traceId !== span.traceId) yield trace.splice(0);
    if (trace.length < MOST_SPANS_A_TRACE) trace.push(span);
    else systems.skipOversized(span);
  }
  yield trace;
}
