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

/** Spans that follow one another in one file, whose place among those given is `file`. */
interface Run {
  spans: Span[];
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
  async function* read(opened: OpenFile<'span'>, file: number): AsyncGenerator<Run[]> {
    for await (const batch of readRecords(opened, options, log)) {
      log.spans += batch.length;
      // Each file's next batch waits for its turn, and a batch may be all of a file.
      if (log.spans - assembly.added > guess.patience.most + batch.length) throw guess.giveUpOrder();
      // A lone file's spans have no others to take turns with.
      yield files.length === 1
        ? [{ spans: batch, file, end: 0 }]
        : batch.map((span) => ({ spans: [span], file, end: span.end }));
    }
  }
  function* whileInOrder(batches: Iterable<TraceEvent[]>): Generator<TraceEvent[]> {
    for (const events of batches) {
      if (!assembly.isInOrder) break;
      yield finished(events, spellings, sampled, log);
    }
    if (!assembly.isInOrder) throw guess.giveUpOrder();
  }
  for await (const runs of interleave(files.map(read))) {
    for (const { spans, file } of runs) for (const span of spans) assembly.add(span, file);
    yield* whileInOrder(assembly.take());
    // So that the caller can show progress.
    yield [];
  }
  // Until an event has been given, signs of sampling can be heeded without a second reading.
  const { hasGiven } = assembly;
  const rest = hasGiven ? assembly.finish() : [...assembly.finish()];
  if (!hasGiven && systems.looksSampled) sampled ??= systems;
  yield* whileInOrder(rest);
  if (!sampled && systems.looksSampled) throw guess.learnSampling(systems);
  report(systems, files, log);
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
    const spellings = options.spellings ?? new SpellingsBySystem();
    for (const batch of inBatches(events.sorted(), { keepsInstantsWhole: true }))
      yield finished(batch, spellings, systems, log);
  } finally {
    spans.close();
    events.close();
  }
}

/** No later event may end at the same instant as one of these. */
function finished(
  sorted: TraceEvent[],
  spellings: SpellingsBySystem,
  sampled: SpanSystems | undefined,
  log: ImportLog,
): TraceEvent[] {
  log.events += sorted.length;
  separateTwins(spellings.unify(sorted));
  return sampled ? sampled.markSampled(sorted) : sorted;
}

function report(systems: SpanSystems, files: Files, log: ImportLog): void {
  const name = files.length === 1 && files[0] ? files[0].name : counted(files.length, 'span file');
  const { totals } = systems;
  if (totals.interactions === 0) throw new InputError(`${name}: ${READING_PROBLEMS.noRootSpan(log.malformed)}`);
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
