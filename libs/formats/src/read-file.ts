import { InputError, type TraceEvent } from '@kneepoint/trace';
import { READING_PROBLEMS, finding } from '@kneepoint/wording';
import { FileOutput } from './file-output';
import type { Format, FormatReader, ImportOptions } from './format';
import { describeUnknown, recogniseFormat } from './formats';
import type { ImportLog } from './import-log';
import { ByteCursor } from './text/byte-cursor';
import { displayName } from './text/file-errors';
import { LineDecoder } from './text/read-lines';
import { scanBlock } from './text/scan-block';

/** Room for a title, or for perf's description of a large machine, before the first line that shows the format. */
const MOST_LINES_TO_RECOGNISE = 5000;

const MOST_BYTES_TO_RECOGNISE = 2 ** 25;

/** One file's events, in batches, with the format recognised from the content. */
export async function* readFile(
  path: string,
  options: ImportOptions,
  log: ImportLog,
  source: AsyncGenerator<Buffer>,
  isCutShort = (): boolean => false,
): AsyncGenerator<TraceEvent[]> {
  const output = new FileOutput(displayName(path), log, options);
  const decoder = new LineDecoder(output.file);
  const cursor = new ByteCursor();
  let format: Format | undefined;
  let reader: FormatReader | undefined;
  let [unread, unreadBytes]: [string[], number] = [[], 0];
  const take = (): TraceEvent[] => (format?.usesOrigin ? output.take() : fromOrigin(output.take(), options));

  try {
    for await (const { bytes, isUnfinished } of decoder.blocks(source)) {
      if (reader?.scanner && !isUnfinished) {
        cursor.load(bytes);
        scanBlock(cursor, reader, decoder, output);
        yield take();
        continue;
      }
      const lines = decoder.split(bytes);
      unread = unread.length > 0 ? unread.concat(lines) : lines;
      format ??= recogniseFormat(lines, options);
      if (
        !format &&
        (unread.length > MOST_LINES_TO_RECOGNISE || (unreadBytes += bytes.length) > MOST_BYTES_TO_RECOGNISE)
      )
        break;
      if (!format) continue;
      reader ??= format.createReader(output, options);
      const firstLine = decoder.linesRead - unread.length + 1;
      const last =
        isUnfinished && lines.length > 0 && (isCutShort() || reader.readUnfinished) ? unread.pop() : undefined;
      reader.read(unread, firstLine);
      unread = [];
      if (last?.trim() && !isCutShort())
        output.cut(
          reader.readUnfinished?.(last, decoder.linesRead, cursor.bytes.toString().split(/[\r\n]+/)),
          decoder.linesRead,
        );
      yield take();
    }
    if (!reader && isCutShort()) throw new InputError(`${output.file}: the gzip stream is cut short before any event`);
    if (!reader && options.isLive) throw new InputError(`${output.file}: ${READING_PROBLEMS.noTaskRanLive()}`);
    if (!reader) throw new InputError(describeUnknown(output.file, unread, options));
    reader.finish?.();
    for (const batch of reader.rest?.() ?? []) {
      for (const event of batch) output.event(event);
      yield take();
    }
    output.checkNotEmpty(isCutShort());
    if (format?.usesOrigin) output.checkUnit();
    if (decoder.legacyLine) output.report(finding('legacy-encoding', { line: decoder.legacyLine }));
    yield take();
  } finally {
    reader?.close?.();
  }
}

/** Moves events from the epoch to the origin, which they fix at 0 if they are the first. */
export function fromOrigin(events: TraceEvent[], { origin }: ImportOptions): TraceEvent[] {
  const seconds = events.length > 0 && origin?.settle(0);
  if (!seconds) return events;
  return events.map(({ arrive, start, end, ...rest }) => ({
    ...rest,
    arrive: arrive - seconds,
    start: start === undefined ? start : start - seconds,
    end: end - seconds,
  }));
}

/** The events of a trace that is still being made. */
export function readLiveTrace(
  name: string,
  source: AsyncGenerator<Buffer>,
  options: ImportOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  return readFile(name, { ...options, isLive: true }, log, source);
}
