import { deserialize, serialize } from 'node:v8';
import { Spool } from './spool';

/** Batches of plain data that may yet be withdrawn. They wait on disk, so that memory stays level however many. */
export class HeldBack<Item> {
  private readonly spool = new Spool();
  /** Those that came after the disk refused one. Input that needs no sort must not need a disk either. */
  private readonly overflow: Buffer[] = [];

  hold(items: readonly Item[]): void {
    if (items.length === 0) return;
    const bytes = serialize(items);
    if (this.overflow.length > 0 || !this.tryToSpool(bytes)) this.overflow.push(bytes);
  }

  /** In the order in which they came. */
  *release(): Generator<Item[]> {
    for (const bytes of this.spool.read()) yield deserialize(bytes) as Item[];
    for (const bytes of this.overflow) yield deserialize(bytes) as Item[];
    this.discard();
  }

  discard(): void {
    this.spool.close();
    this.overflow.length = 0;
  }

  private tryToSpool(bytes: Buffer): boolean {
    try {
      this.spool.add(bytes);
      return true;
    } catch {
      return false;
    }
  }
}
