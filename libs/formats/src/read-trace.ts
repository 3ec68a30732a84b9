import { interleave } from '@kneepoint/ordering';
import { overrideSampling } from '@kneepoint/spans';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { METRICS_PROBLEMS, READING_PROBLEMS, counted } from '@kneepoint/wording';
import { accessLog } from './formats/access-log/format';
import { ImportLog } from './import-log';
import type { ImportOptions } from './import-options';
import { holds, type OpenFile } from './open-file';
import { openFiles, refuseRepeats } from './open-files';
import { fromOrigin, readEvents } from './read-events';
import { FORMATS } from './registry';
import { readSpans } from './spans/read-spans';
import { storedBytes } from './text/stored-bytes';
import { withoutHousekeeping } from './without-housekeeping';

/**
 * The events of one or more files or folders, in batches; `-` is standard input. Files are interleaved by `end`, so they may be
 * given in any order and may overlap, as when each station keeps its own log. Each file's events come
 * as they are stored: a source sorts those that need it.
 */
export function readTrace(
  paths: readonly string[],
  options: ImportOptions = {},
  log = new ImportLog(),
  open = storedBytes,
): AsyncGenerator<TraceEvent[], void> {
  refuseRepeats(paths);
  return readFiles(paths, options, log, open);
}

/** The events of a trace that is still being made. Spans cannot be read so, as they wait for the end of their file. */
export function readLiveTrace(
  name: string,
  source: AsyncGenerator<Buffer>,
  options: ImportOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[], void> {
  const formats = FORMATS.filter(({ yields }) => yields === 'event');
  return readFiles([name], { ...options, isLive: true }, log, () => source, formats);
}

async function* readFiles(
  paths: readonly string[],
  options: ImportOptions,
  log: ImportLog,
  open: typeof storedBytes,
  formats = FORMATS,
): AsyncGenerator<TraceEvent[], void> {
  const opened: OpenFile[] = [];
  try {
    for await (const { file } of openFiles(paths, options, log, { open, formats })) opened.push(file);
    const [first] = opened;
    const name = first && opened.length === 1 ? first.name : counted(opened.length, 'file');
    const batches = withoutHousekeeping(eventsOf(opened, options, log), name, options, log);
    for await (const batch of batches) yield overrideSampling(batch, options.sampling);
    if (log.events === 0 && opened.length > 1 && opened.every(({ mayBeEmpty }) => mayBeEmpty))
      throw new InputError(`${name}: ${options.where?.length ? READING_PROBLEMS.noRowChosen() : 'have no requests'}`);
  } finally {
    await Promise.all(opened.map(({ bytes }) => bytes.return(undefined)));
  }
}

function eventsOf(files: OpenFile[], options: ImportOptions, log: ImportLog): AsyncGenerator<TraceEvent[]> {
  const streams: AsyncGenerator<TraceEvent[]>[] = [];
  const spanFiles: OpenFile<'span'>[] = [];
  for (const file of files) {
    const { name, format } = file;
    const isFiltered = Boolean(options.where?.length);
    if (isFiltered && !format.filtersRows) throw new InputError(`${name}: ${READING_PROBLEMS.noRowsToChoose()}`);
    file.mayBeEmpty = files.length > 1 && (isFiltered || format === accessLog);
    if (holds(file, 'event')) streams.push(readEvents(file, options, log));
    else if (holds(file, 'span')) spanFiles.push(file);
    else throw new InputError(`${name}: ${METRICS_PROBLEMS.metricsAsTrace()}`);
  }
  // Beside files of events, which may be live, nothing could be taken back.
  const spanGuess = streams.length === 0 ? options.spanGuess : undefined;
  if (spanFiles.length > 0) streams.push(movedToOrigin(readSpans(spanFiles, { ...options, spanGuess }, log), options));
  const [first] = streams;
  return first && streams.length === 1 ? first : interleave(streams);
}

async function* movedToOrigin(
  batches: AsyncGenerator<TraceEvent[]>,
  options: ImportOptions,
): AsyncGenerator<TraceEvent[]> {
  for await (const batch of batches) yield fromOrigin(batch, options);
}
