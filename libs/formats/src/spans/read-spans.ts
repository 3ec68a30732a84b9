/**
 * Files of spans to events in order of `end`. A trace's spans may be anywhere in any of the files, so to be sure, all
 * are sorted by trace before any is assembled, and the events are sorted again. Both sorts spill to disk. Under a guess
 * that they are nearly in order, neither is needed.
 */
import { SpillSort, inBatches, interleave } from '@kneepoint/ordering';
import {
  MOST_SPANS_A_TRACE,
  RollingAssembly,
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
import type { SpanGuess } from './span-guess';

type Files = OpenFile<'span'>[];

interface FiledSpan {
  span: Span;
  file: number;
  end: number;
}

export function readSpans(files: Files, options: ImportOptions, log: ImportLog): AsyncGenerator<TraceEvent[]> {
  const guess = options.spanGuess;
  return guess?.isInOrder ? readRolling(files, options, log, guess) : readSorted(files, options, log);
}

async function* readRolling(
  files: Files,
  options: ImportOptions,
  log: ImportLog,
  guess: SpanGuess,
): AsyncGenerator<TraceEvent[]> {
  guess.isInUse = true;
  const systems = new SpanSystems(options);
  const assembly = new RollingAssembly((trace) => systems.eventsOf(trace), guess.patience);
  // What is shared learns nothing from events that may yet be taken back.
  const spellings = new SpellingsBySystem().learn(options.spellings);
  let { sampled } = guess;
  let hasGiven = false;
  async function* read(opened: OpenFile<'span'>, file: number): AsyncGenerator<FiledSpan[]> {
    for await (const batch of readRecords(opened, options, log)) {
      log.spans += batch.length;
      // Each file's next batch waits for its turn, and a batch may be all of a file.
      if (log.spans - assembly.added > guess.patience.most + batch.length) throw guess.giveUpOrder();
      yield batch.map((span) => ({ span, file, end: span.end }));
    }
  }
  for await (const batch of interleave(files.map(read))) {
    for (const { span, file } of batch) assembly.add(span, file);
    const events = assembly.take();
    if (!assembly.isInOrder) throw guess.giveUpOrder();
    hasGiven ||= events.length > 0;
    yield* finished(events, spellings, sampled, log);
  }
  const rest = assembly.finish();
  if (!assembly.isInOrder) throw guess.giveUpOrder();
  if (!sampled && systems.looksSampled) {
    if (hasGiven) throw guess.learnSampling(systems);
    sampled = systems;
  }
  report(systems, files, log);
  yield* finished(rest, spellings, sampled, log);
  options.spellings?.learn(spellings);
}

async function* readSorted(files: Files, options: ImportOptions, log: ImportLog): AsyncGenerator<TraceEvent[]> {
  const spans = new SpillSort<Span>((left, right) => compareKeys(left.traceId, right.traceId));
  const events = new SpillSort(compareEvents);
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
    report(systems, files, log);
    yield* finished(events.sorted(), options.spellings ?? new SpellingsBySystem(), systems, log);
  } finally {
    spans.close();
    events.close();
  }
}

/** At least one batch, which may be empty. No later event may end at the same instant as one of these. */
function* finished(
  sorted: Iterable<TraceEvent>,
  spellings: SpellingsBySystem,
  sampled: SpanSystems | undefined,
  log: ImportLog,
): Generator<TraceEvent[]> {
  for (const batch of inBatches(sorted, { keepsInstantsWhole: true })) {
    separateTwins(spellings.unify(batch));
    log.events += batch.length;
    yield sampled ? sampled.markSampled(batch) : batch;
  }
}

function report(systems: SpanSystems, files: Files, log: ImportLog): void {
  const name = files.length === 1 && files[0] ? files[0].name : counted(files.length, 'span file');
  const { totals } = systems;
  if (totals.interactions === 0) throw new InputError(`${name}: ${READING_PROBLEMS.noRootSpan()}`);
  log.report(finding('spans-read', { file: name, ...totals }));
  for (const found of systems.findings()) log.report(inFile(found, name));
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
