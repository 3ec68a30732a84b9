/**
 * Reads trace files so that whatever is made of them is made of events in order.
 *
 * Most traces are in order, so they are first read on that assumption, and their events are tentative until the end of
 * the input proves it. At the first sign of disorder the trace is read again through a sort. A live pipe has no end,
 * so its events are taken as final as soon as it is seen to be one.
 *
 * Spans are first read on a guess of their own, which only the end of the input can prove, so they are never live.
 */
import {
  SpanGuess,
  WrongGuess,
  displayName,
  isPipe,
  readTrace,
  storedBytes,
  type ImportLog,
  type ImportOptions,
} from '@kneepoint/formats';
import { LiveWatch, OrderWatch, sortEvents } from '@kneepoint/ordering';
import type { TraceEvent } from '@kneepoint/trace';
import { DEFAULT_WINDOW_OPTIONS } from '@kneepoint/windows';
import { finding } from '@kneepoint/wording';
import { RewindablePipe } from './rewindable-pipe';

/** A pipe that is still in order after this much may never end, and its copy must not fill the disk. */
const MOST_GIGABYTES_KEPT = 4;

export interface OrderOptions extends ImportOptions {
  /** `sorted` takes events as they come, and `any` always sorts them. */
  order?: 'auto' | 'sorted' | 'any' | undefined;
  /** In seconds: less disorder than this needs no sort. */
  lateness?: number | undefined;
}

/** Events that are `final` confirm the `tentative` ones before them, and `withdrawn` takes those back. */
export interface EventBatch {
  status: 'tentative' | 'final' | 'withdrawn';
  events: TraceEvent[];
}

type Batches = AsyncGenerator<TraceEvent[], void>;

export async function* readInOrder(
  paths: readonly string[],
  options: OrderOptions,
  log: ImportLog,
): AsyncGenerator<EventBatch> {
  const { order = 'auto', lateness = DEFAULT_WINDOW_OPTIONS.lateness, spanGuess = new SpanGuess() } = options;
  const pipes = new Map(paths.filter(isPipe).map((path) => [path, new RewindablePipe(path)]));
  const open = (path: string): AsyncGenerator<Buffer> => pipes.get(path)?.read() ?? storedBytes(path);
  const read = (guess?: SpanGuess): Batches => readTrace(paths, { ...options, spanGuess: guess }, log, open);
  const file = paths.map(displayName).join(', ');
  try {
    if (order === 'auto') {
      const isInOrder = yield* untilGuessedRight(
        () => assumingOrder(read(spanGuess), new OrderWatch(lateness), spanGuess, [...pipes.values()], log),
        log,
      );
      if (isInOrder) return;
      log.remark(finding('sorted-first', { file, isPipe: pipes.size > 0 }));
      log.rewind();
      yield { status: 'withdrawn', events: [] };
    }
    for (const pipe of pipes.values()) pipe.stopCopying();
    for await (const events of order === 'sorted' ? read() : sortEvents(read())) yield { status: 'final', events };
    if (order !== 'sorted' && log.cutShort > 0) log.report(finding('cut-short-and-unordered', { file }));
  } finally {
    for (const pipe of pipes.values()) pipe.close();
  }
}

/** A guess is put right each time that it is wrong, so this ends after three readings at most. */
async function* untilGuessedRight(
  attempt: () => AsyncGenerator<EventBatch, boolean>,
  log: ImportLog,
): AsyncGenerator<EventBatch, boolean> {
  for (;;) {
    try {
      return yield* attempt();
    } catch (error) {
      if (!(error instanceof WrongGuess)) throw error;
    }
    log.rewind();
    yield { status: 'withdrawn', events: [] };
  }
}

/** Returns false, having made nothing final, if the events need sorting. */
async function* assumingOrder(
  batches: Batches,
  order: OrderWatch,
  spanGuess: SpanGuess,
  pipes: RewindablePipe[],
  log: ImportLog,
): AsyncGenerator<EventBatch, boolean> {
  const watch = pipes.length > 0 ? new LiveWatch(order) : undefined;
  const isEndless = (): boolean => pipes.some(({ bytesKept }) => bytesKept > MOST_GIGABYTES_KEPT * 2 ** 30);
  /** A read that is under way, and may be for ever. */
  let pending: ReturnType<Batches['next']> | undefined;
  try {
    let hasEnded = false;
    while (!isEndless()) {
      if (spanGuess.isInUse) watch?.stop();
      pending = batches.next();
      await watch?.until(pending);
      if (watch?.isLive) break;
      const next = await pending;
      pending = undefined;
      hasEnded = next.done === true;
      if (next.done) break;
      order.add(next.value);
      if (!(watch ? order.isNearlyInOrder : order.isInOrder)) return false;
      yield { status: 'tentative', events: next.value };
    }
    watch?.stop();
    if (spanGuess.isInUse && !hasEnded) throw spanGuess.giveUpOrder();
    if (!watch?.isLive && !order.isInOrder) return false;
    if (watch?.isLive || isEndless()) log.remark(finding('live-pipe', {}));
    for (const pipe of pipes) pipe.stopCopying();
    yield { status: 'final', events: [] };
    for (let next = await (pending ?? batches.next()); !next.done; next = await batches.next()) {
      pending = undefined;
      yield { status: 'final', events: next.value };
    }
    return true;
  } finally {
    watch?.stop();
    if (!pending) await batches.return();
  }
}
