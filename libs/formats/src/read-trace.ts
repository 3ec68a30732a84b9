import { interleave } from '@kneepoint/ordering';
import { overrideSampling } from '@kneepoint/spans';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { METRICS_PROBLEMS, counted } from '@kneepoint/wording';
import { resolve } from 'node:path';
import { ImportLog } from './import-log';
import type { ImportOptions } from './import-options';
import { holds, openFile, type OpenFile } from './open-file';
import { fromOrigin, readEvents } from './read-events';
import { FORMATS } from './registry';
import { readSpans } from './spans/read-spans';
import { displayName } from './text/file-errors';
import { storedBytes } from './text/stored-bytes';
import { withoutHousekeeping } from './without-housekeeping';

/**
 * The events of one or more files, in batches; `-` is standard input. Files are interleaved by `end`, so they may be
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

export function refuseRepeats(paths: readonly string[]): void {
  const resolved = paths.map((path) => resolve(path));
  const repeated = paths.find((path, index) => resolved.indexOf(resolve(path)) !== index);
  if (repeated) throw new InputError(`${displayName(repeated)}: is given twice, which would double its load`);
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
    for (const path of paths) opened.push(await openFile(path, open(path), options, log, formats));
    const [first] = opened;
    const name = first && opened.length === 1 ? first.name : counted(opened.length, 'file');
    const batches = withoutHousekeeping(eventsOf(opened, options, log), name, options, log);
    for await (const batch of batches) yield overrideSampling(batch, options.sampling);
  } finally {
    await Promise.all(opened.map(({ bytes }) => bytes.return(undefined)));
  }
}

function eventsOf(files: OpenFile[], options: ImportOptions, log: ImportLog): AsyncGenerator<TraceEvent[]> {
  const streams: AsyncGenerator<TraceEvent[]>[] = [];
  const spanFiles: OpenFile<'span'>[] = [];
  for (const file of files) {
    const { name } = file;
    if (holds(file, 'event')) streams.push(readEvents(file, options, log));
    else if (holds(file, 'span')) spanFiles.push(file);
    else throw new InputError(`${name}: ${METRICS_PROBLEMS.metricsAsTrace()}`);
  }
  if (spanFiles.length > 0) streams.push(movedToOrigin(readSpans(spanFiles, options, log), options));
  const [first] = streams;
  return first && streams.length === 1 ? first : interleave(streams);
}

async function* movedToOrigin(
  batches: AsyncGenerator<TraceEvent[]>,
  options: ImportOptions,
): AsyncGenerator<TraceEvent[]> {
  for await (const batch of batches) yield fromOrigin(batch, options);
}
