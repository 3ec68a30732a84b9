import { interleave } from '@kneepoint/ordering';
import { overrideSampling } from '@kneepoint/spans';
import { InputError, type TraceEvent } from '@kneepoint/trace';
import { finding } from '@kneepoint/wording';
import { resolve } from 'node:path';
import type { ImportOptions } from './format';
import { ImportLog } from './import-log';
import { fromOrigin, readFile } from './read-file';
import { readSpans } from './spans/read-spans';
import { recogniseSpans, type OpenFile } from './spans/recognise';
import { displayName } from './text/file-errors';
import { readBytes } from './text/read-bytes';
import { storedBytes } from './text/stored-bytes';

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

async function* readFiles(
  paths: readonly string[],
  options: ImportOptions,
  log: ImportLog,
  open: typeof storedBytes,
): AsyncGenerator<TraceEvent[], void> {
  const opened: OpenFile[] = [];
  const cut = new Set<string>();
  try {
    for (const path of paths) {
      const onCutShort = (): void => {
        cut.add(path);
        log.cutShort++;
        log.report(finding('gzip-cut-short', { file: displayName(path) }));
      };
      const onRead = (bytes: number): number => (log.bytesRead += bytes);
      opened.push(await recogniseSpans(path, readBytes(path, { onRead, onCutShort }, open(path))));
    }
    const spanFiles = opened.filter(({ format }) => format);
    const files = opened
      .filter(({ format }) => !format)
      .map(({ path, bytes }) => readFile(path, options, log, bytes, () => cut.has(path)));
    if (spanFiles.length > 0) files.push(movedToOrigin(readSpans(spanFiles, options, log), options));
    for await (const batch of files.length === 1 && files[0] ? files[0] : interleave(files))
      yield overrideSampling(batch, options.sampling);
  } finally {
    await Promise.all(opened.map(({ bytes }) => bytes.return(undefined)));
  }
}

async function* movedToOrigin(
  batches: AsyncGenerator<TraceEvent[]>,
  options: ImportOptions,
): AsyncGenerator<TraceEvent[]> {
  for await (const batch of batches) yield fromOrigin(batch, options);
}
