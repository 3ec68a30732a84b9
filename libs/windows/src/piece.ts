/**
 * Most of the work of a window needs nothing from the windows before it: given the events of one stretch of time, its
 * stations and its calls can be summed anywhere. Such a piece can be packed, and gives exactly the same sums elsewhere.
 */
import type { Servers } from '@kneepoint/model';
import type { Breakdown } from './breakdown/breakdown';
import { summarizeCalls } from './calls/summarize-calls';
import { NO_DETAILS } from './held-details';
import type { HeldEvents } from './held-events';
import type { WindowOptions } from './options';
import { packEvents, unpackEvents } from './pack-events';
import { releaseScratch, selectIds } from './scratch';
import type { Span } from './span';
import { summarizeSpans } from './span-summary';
import { summarizeStations } from './summarize-stations';
import type { WindowSummary } from './summary';

export interface Piece {
  held: HeldEvents;
  /** The events that began before the span's end, in the order they came. */
  begun: Int32Array;
  span: Span;
  options: Pick<WindowOptions, 'servers' | 'hosts'>;
}

interface PieceNote {
  span: Span;
  servers: [string, Servers][];
  hosts: [string, string][];
}

export type PieceSums = Pick<WindowSummary, 'stations' | 'spans'> & Pick<Breakdown, 'departures' | 'calls'>;

/** Whoever took the piece sets its sums, once they are known. */
export interface AwaitedSums {
  sums: PieceSums | undefined;
}

/** Offered each piece, with its number of events. `pack` may be called only during the offer. Nothing declines it. */
export type HandOver = (events: number, pack: () => Uint8Array) => AwaitedSums | undefined;

export function sumPiece({ held, begun, span, options }: Piece): PieceSums {
  const { stations, departures } = summarizeStations(held, begun, span, options);
  if (held.details.isEmpty) return { stations, departures };
  const detailed = selectIds(begun, (id) => held.detailPlace(id) !== NO_DETAILS && held.end(id) < span.to);
  return { stations, departures, calls: summarizeCalls(held, detailed), spans: summarizeSpans(held, detailed) };
}

/** The span must be finite, since it goes as JSON. */
export function packPiece({ held, begun, span, options }: Piece): Uint8Array {
  const note: PieceNote = { span, servers: [...options.servers], hosts: [...(options.hosts ?? [])] };
  return packEvents(held, begun, note, span.to);
}

export function sumPackedPiece(bytes: Uint8Array): PieceSums {
  const { held, note } = unpackEvents(bytes);
  const { span, servers, hosts } = note as PieceNote;
  releaseScratch();
  const options = { servers: new Map(servers), hosts: new Map(hosts) };
  return sumPiece({ held, begun: held.begunBefore(span.to), span, options });
}

/** `part` is of the same span, and has all the other sums. */
export function addPieceSums(part: WindowSummary, { stations, departures, calls, spans }: PieceSums): void {
  part.stations = stations;
  if (spans) part.spans = spans;
  if (!part.detail) return;
  part.detail.departures = departures;
  if (calls) part.detail.calls = calls;
}
