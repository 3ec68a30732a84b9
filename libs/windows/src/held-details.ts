import { Packer, Unpacker, bitIf, packCall, packMarks, unpackCall, unpackMarks, type Packed } from '@kneepoint/packing';
import { hasSpanMarks, type Call, type SpanMarks, type TraceEvent } from '@kneepoint/trace';

/** No record begins further into a page than this. It is a little short of the room that a packer grows to. */
const PAGE_BYTES = 60_000;

const HAS_CALLS = 1;
const MARKED = 2;
const COUNTED = 4;

/** Where an event's details lie. Those of later events lie further on. */
export type DetailPlace = number;

export const NO_DETAILS: DetailPlace = Infinity;

export interface DetailPages {
  firstPage: number;
  pages: Packed[];
}

/** The calls and span counts of held events. They are kept packed, in pages that are let go whole. */
export class HeldDetails {
  private firstPage: number;
  private readonly pages: Unpacker[];
  private open: Packer | undefined;

  constructor({ firstPage, pages }: DetailPages = { firstPage: 0, pages: [] }) {
    this.firstPage = firstPage;
    this.pages = pages.map((page) => new Unpacker(page));
  }

  get isEmpty(): boolean {
    return this.pages.length === 0 && !this.open;
  }

  add(event: TraceEvent): DetailPlace {
    const { calls, spanCount } = event;
    const isMarked = hasSpanMarks(event);
    if (!calls && !isMarked) return NO_DETAILS;
    this.open ??= new Packer();
    const packer = this.open;
    const place = (this.firstPage + this.pages.length) * PAGE_BYTES + packer.position;
    packer.count(bitIf(calls, HAS_CALLS) | bitIf(isMarked, MARKED) | bitIf(spanCount !== undefined, COUNTED));
    if (isMarked) packMarks(packer, event);
    if (calls) packCall(packer, calls);
    if (packer.position >= PAGE_BYTES) this.closePage();
    return place;
  }

  hasCalls(place: DetailPlace): boolean {
    return ((this.turnTo(place)?.count() ?? 0) & HAS_CALLS) !== 0;
  }

  calls(place: DetailPlace): Call | undefined {
    const record = this.turnTo(place);
    const bits = record?.count() ?? 0;
    if (!record || !(bits & HAS_CALLS)) return undefined;
    if (bits & MARKED) unpackMarks(record, noMarks());
    return unpackCall(record);
  }

  marks(place: DetailPlace): SpanMarks | undefined {
    const record = this.turnTo(place);
    const bits = record?.count() ?? 0;
    if (!record || !(bits & MARKED)) return undefined;
    const marks = noMarks();
    unpackMarks(record, marks);
    if (!(bits & COUNTED)) marks.spanCount = undefined;
    return marks;
  }

  /** The pages from one place to another. */
  between(first: DetailPlace, last: DetailPlace): DetailPages {
    if (first === NO_DETAILS) return { firstPage: 0, pages: [] };
    this.closePage();
    const pages = this.pages.slice(this.indexOf(first), this.indexOf(last) + 1);
    return { firstPage: this.firstPage + this.indexOf(first), pages: pages.map(({ packed }) => packed) };
  }

  dropBefore(place: DetailPlace): void {
    this.closePage();
    this.firstPage += this.pages.splice(0, this.indexOf(place)).length;
  }

  private indexOf(place: DetailPlace): number {
    return Math.floor(place / PAGE_BYTES) - this.firstPage;
  }

  private turnTo(place: DetailPlace): Unpacker | undefined {
    if (place === NO_DETAILS) return undefined;
    this.closePage();
    const index = this.indexOf(place);
    const page = this.pages[index];
    if (page) page.position = place - (this.firstPage + index) * PAGE_BYTES;
    return page;
  }

  private closePage(): void {
    if (this.open) this.pages.push(new Unpacker(this.open.packed));
    this.open = undefined;
  }
}

function noMarks(): SpanMarks {
  return { spanCount: undefined, spanCallees: undefined, spanFlaws: undefined };
}
