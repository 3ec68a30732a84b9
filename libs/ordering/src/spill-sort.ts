/** Sorts more records than memory holds: sorted runs go to a temporary file, and are merged as they are read back. */
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import TinyQueue from 'tinyqueue';
import { Spool } from './spool';

const RECORDS_A_RUN = 100_000;

/** Merging holds one block of each run. */
const RECORDS_A_BLOCK = 250;

/** A shorter form for a record on disk. */
export interface Packing<Item> {
  pack: (item: Item) => unknown;
  unpack: (packed: unknown) => Item;
}

/** Records must survive JSON. Equal ones keep their order. */
export class SpillSort<Item extends object> {
  private held: Item[] = [];
  /** Each run's first block, and the one after its last. */
  private readonly runs: { from: number; to: number }[] = [];
  private readonly spool = new Spool();

  constructor(
    private readonly compare: (left: Item, right: Item) => number,
    private readonly runLength = RECORDS_A_RUN,
    private readonly packing?: Packing<Item>,
  ) {}

  add(item: Item): void {
    this.held.push(item);
    if (this.held.length >= this.runLength) this.spill();
  }

  /** To be read once, after the last `add`. */
  *sorted(): Generator<Item> {
    if (this.runs.length === 0) {
      yield* this.held.splice(0).sort(this.compare);
      return;
    }
    this.spill();
    const heads = new TinyQueue<{ item: Item; run: number; rest: Generator<Item> }>(
      [],
      (left, right) => this.compare(left.item, right.item) || left.run - right.run,
    );
    const advance = (run: number, rest: Generator<Item>): void => {
      const next = rest.next();
      if (!next.done) heads.push({ item: next.value, run, rest });
    };
    this.runs.forEach(({ from, to }, run) => advance(run, this.readRun(from, to)));
    for (let head = heads.pop(); head; head = heads.pop()) {
      yield head.item;
      advance(head.run, head.rest);
    }
  }

  close(): void {
    this.spool.close();
  }

  private spill(): void {
    const items = this.held.sort(this.compare);
    const first = this.spool.count;
    this.held = [];
    for (let from = 0; from < items.length; from += RECORDS_A_BLOCK) {
      const block = items.slice(from, from + RECORDS_A_BLOCK);
      this.spool.add(deflateRawSync(JSON.stringify(this.packing ? block.map(this.packing.pack) : block), { level: 1 }));
    }
    this.runs.push({ from: first, to: this.spool.count });
  }

  private *readRun(from: number, to: number): Generator<Item> {
    for (const bytes of this.spool.read(from, to)) {
      const block = JSON.parse(inflateRawSync(bytes).toString()) as Item[];
      yield* this.packing ? block.map(this.packing.unpack) : block;
    }
  }
}
