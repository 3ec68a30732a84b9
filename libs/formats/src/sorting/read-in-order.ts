/**
 * Reads a trace so that whatever is made of it is made of events in order.
 *
 * Most traces are in order, so the work is done on that assumption, and its results are held back until the end of the
 * input proves it. At the first sign of disorder they are dropped, and the trace is read again through a sort. A live
 * pipe has no end, so its results are let go as soon as it is seen to be one.
 */
import { LiveWatch, OrderWatch, Spool, pack, sortEvents, unpack } from '@kneepoint/ordering';
import type { TraceEvent } from '@kneepoint/trace';
import { DEFAULT_WINDOW_OPTIONS } from '@kneepoint/windows';
import { finding } from '@kneepoint/wording';
import type { ImportOptions } from '../format';
import type { ImportLog } from '../import-log';
import { readTrace } from '../read-trace';
import { displayName } from '../text/file-errors';
import { isPipe, storedBytes } from '../text/stored-bytes';
import { RewindablePipe } from './rewindable-pipe';

/** A pipe that is still in order after this much may never end, and its copy must not fill the disk. */
const MOST_GIGABYTES_KEPT = 4;

export interface OrderOptions extends ImportOptions {
  /** `sorted` takes events as they come, and `any` always sorts them. */
  order?: 'auto' | 'sorted' | 'any' | undefined;
  /** In seconds: less disorder than this needs no sort. */
  lateness?: number | undefined;
}

/** Turns each batch of events into results, which must be plain data. */
export type Digest<Result> = (events: TraceEvent[]) => Result[];

type Batches = AsyncGenerator<TraceEvent[], void>;

/** The events themselves. Reading a file twice costs less than holding them back. */
export async function* readEventsInOrder(
  paths: readonly string[],
  options: OrderOptions,
  log: ImportLog,
): AsyncGenerator<TraceEvent[]> {
  let { order = 'auto' } = options;
  if (order === 'auto' && !paths.some(isPipe)) {
    const watch = new OrderWatch(options.lateness ?? DEFAULT_WINDOW_OPTIONS.lateness);
    const isInOrder = yield* assumingOrder(readTrace(paths, options, log), () => [], watch, [], log);
    if (isInOrder) order = 'sorted';
    log.rewind();
  }
  yield* readInOrder(paths, { ...options, order }, log, () => (events) => events);
}

/** `begin` is called at each reading, and must start afresh. */
export async function* readInOrder<Result>(
  paths: readonly string[],
  options: OrderOptions,
  log: ImportLog,
  begin: () => Digest<Result>,
): AsyncGenerator<Result[]> {
  const { order = 'auto', lateness = DEFAULT_WINDOW_OPTIONS.lateness } = options;
  const pipes = new Map(paths.filter(isPipe).map((path) => [path, new RewindablePipe(path)]));
  const read = (): Batches => readTrace(paths, options, log, (path) => pipes.get(path)?.read() ?? storedBytes(path));
  const name = paths.map(displayName).join(', ');
  try {
    if (order === 'auto') {
      if (yield* assumingOrder(read(), begin(), new OrderWatch(lateness), [...pipes.values()], log)) return;
      log.remark(finding('sorted-first', { file: name, isPipe: pipes.size > 0 }));
      log.rewind();
    }
    for (const pipe of pipes.values()) pipe.stopCopying();
    const digest = begin();
    for await (const batch of order === 'sorted' ? read() : sortEvents(read())) yield digest(batch);
    if (order !== 'sorted' && log.cutShort > 0) log.report(finding('cut-short-and-unordered', { file: name }));
  } finally {
    for (const pipe of pipes.values()) pipe.close();
  }
}

/** Returns false, having yielded no result, if the events need sorting. */
async function* assumingOrder<Result>(
  batches: Batches,
  digest: Digest<Result>,
  order: OrderWatch,
  pipes: RewindablePipe[],
  log: ImportLog,
): AsyncGenerator<Result[], boolean> {
  const held = new Spool();
  const watch = pipes.length > 0 ? new LiveWatch(order) : undefined;
  const isEndless = (): boolean => pipes.some(({ bytesKept }) => bytesKept > MOST_GIGABYTES_KEPT * 2 ** 30);
  /** A read that is under way, and may be for ever. */
  let pending: ReturnType<Batches['next']> | undefined;
  try {
    while (!isEndless()) {
      pending = batches.next();
      await watch?.until(pending);
      if (watch?.isLive) break;
      const next = await pending;
      pending = undefined;
      if (next.done) break;
      order.add(next.value);
      if (!(watch ? order.isNearlyInOrder : order.isInOrder)) return false;
      const results = digest(next.value);
      if (results.length > 0) held.add(pack(results));
      yield [];
    }
    watch?.stop();
    if (!watch?.isLive && !order.isInOrder) return false;
    if (watch?.isLive || isEndless()) log.remark(finding('live-pipe', {}));
    for (const pipe of pipes) pipe.stopCopying();
    for (const bytes of held.read()) yield unpack(bytes) as Result[];
    held.close();
    for (let next = await (pending ?? batches.next()); !next.done; next = await batches.next()) {
      pending = undefined;
      yield digest(next.value);
    }
    return true;
  } finally {
    watch?.stop();
    held.close();
    if (!pending) await batches.return();
  }
}
