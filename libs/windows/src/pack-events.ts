/** Held events as bytes: a message of their times, and then one for each page of their details. */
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

/** These share a number with the label's place in the heading. */
const HAS_START = 1;
const HAS_DETAILS = 2;
const BITS = 2;

const USUAL_BYTES_AN_EVENT = 24;

interface Heading {
  labels: Label[];
  firstPage: number;
  events: number;
  note: unknown;
}

/** `note` goes with them, as JSON. Only those that end before `detailedUntil` keep their details. */
export function packEvents(held: HeldEvents, ids: Int32Array, note: unknown, detailedUntil = Infinity): Uint8Array {
  const packer = new Packer(USUAL_BYTES_AN_EVENT * ids.length);
  const labels = new Map<Label, number>();
  let firstPlace = NO_DETAILS;
  let lastPlace = 0;
  for (let index = 0; index < ids.length; index++) {
    const id = ids[index] ?? 0;
    const label = held.label(id);
    const labelNumber = labels.get(label) ?? labels.size;
    if (labelNumber === labels.size) labels.set(label, labelNumber);
    const hasStart = !Number.isNaN(held.start(id));
    const place = held.detailPlace(id);
    const hasDetails = place !== NO_DETAILS && held.end(id) < detailedUntil;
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
  const heading: Heading = { labels: [...labels.keys()], firstPage, events: ids.length, note };
  return joinSections([messageOfPacked(heading, packer.packed), ...pages.map((page) => messageOfPacked(null, page))]);
}

/** Their ids count from 0. */
export function unpackEvents(bytes: Uint8Array): { held: HeldEvents; note: unknown } {
  const [message = bytes, ...pages] = splitSections(bytes);
  const heading = headingOf(message) as Heading;
  const labels = heading.labels.map(labelOf);
  const details = new HeldDetails({ firstPage: heading.firstPage, pages: pages.map(packedOfMessage) });
  const held = new HeldEvents(details, heading.events);
  const records = new Unpacker(packedOfMessage(message));
  while (records.hasMore) {
    const bits = records.count();
    const arrive = records.number();
    const start = bits & HAS_START ? records.number() : NaN;
    const end = records.number();
    const place = bits & HAS_DETAILS ? records.number() : NO_DETAILS;
    held.addTimes(labels[bits >> BITS] ?? NO_LABEL, arrive, start, end, place);
  }
  return { held, note: heading.note };
}
