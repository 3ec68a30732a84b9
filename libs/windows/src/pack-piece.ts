/** A piece as bytes: a message of its events, and then one for each page of their details. */
import type { Servers } from '@kneepoint/model';
import {
  Packer,
  Unpacker,
  bitIf,
  headingOf,
  joinSections,
  messageOfPacked,
  packedOfMessage,
  splitSections,
} from '@kneepoint/packing';
import { HeldDetails, NO_DETAILS } from './held-details';
import { HeldEvents } from './held-events';
import { NO_LABEL, labelOf, type Label } from './labels';
import { sumPiece, type Piece, type PieceSums } from './piece';
import { releaseScratch } from './scratch';
import type { Span } from './span';

/** These share a number with the label's place in the heading. */
const HAS_START = 1;
const HAS_DETAILS = 2;
const BITS = 2;

const USUAL_BYTES_AN_EVENT = 24;

interface Heading {
  span: Span;
  servers: [string, Servers][];
  hosts: [string, string][];
  labels: Label[];
  firstPage: number;
  events: number;
}

export function packPiece({ held, begun, span, options }: Piece): Uint8Array {
  const packer = new Packer(USUAL_BYTES_AN_EVENT * begun.length);
  const labels = new Map<Label, number>();
  let firstPlace = NO_DETAILS;
  let lastPlace = 0;
  for (let index = 0; index < begun.length; index++) {
    const id = begun[index] ?? 0;
    const label = held.label(id);
    const labelNumber = labels.get(label) ?? labels.size;
    if (labelNumber === labels.size) labels.set(label, labelNumber);
    const hasStart = !Number.isNaN(held.start(id));
    const place = held.detailPlace(id);
    // The details of an event count only once it has ended.
    const hasDetails = place !== NO_DETAILS && held.end(id) < span.to;
    packer.count((labelNumber << BITS) | bitIf(hasStart, HAS_START) | bitIf(hasDetails, HAS_DETAILS));
    packer.number(held.arrive(id));
    if (hasStart) packer.number(held.start(id));
    packer.number(held.end(id));
    if (!hasDetails) continue;
    packer.number(place);
    firstPlace = Math.min(firstPlace, place);
    lastPlace = Math.max(lastPlace, place);
  }

  const { firstPage, pages } = held.details.between(firstPlace, lastPlace);
  const heading: Heading = {
    span,
    servers: [...options.servers],
    hosts: [...(options.hosts ?? [])],
    labels: [...labels.keys()],
    firstPage,
    events: begun.length,
  };
  return joinSections([messageOfPacked(heading, packer.packed), ...pages.map((page) => messageOfPacked(null, page))]);
}

/** The span must be finite, since it goes as JSON. */
export function sumPackedPiece(bytes: Uint8Array): PieceSums {
  const [message = bytes, ...pages] = splitSections(bytes);
  const { span, servers, hosts, firstPage, events, ...heading } = headingOf(message) as Heading;
  const labels = heading.labels.map(labelOf);
  const held = new HeldEvents(new HeldDetails({ firstPage, pages: pages.map(packedOfMessage) }), events);
  const records = new Unpacker(packedOfMessage(message));
  while (records.hasMore) {
    const bits = records.count();
    const arrive = records.number();
    const start = bits & HAS_START ? records.number() : NaN;
    const end = records.number();
    const place = bits & HAS_DETAILS ? records.number() : NO_DETAILS;
    held.addTimes(labels[bits >> BITS] ?? NO_LABEL, arrive, start, end, place);
  }
  releaseScratch();
  const options = { servers: new Map(servers), hosts: new Map(hosts) };
  return sumPiece({ held, begun: held.begunBefore(span.to), span, options });
}
