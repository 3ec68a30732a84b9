/** Each system's history as bytes, outside Node's heap, which thousands of them would overflow as objects. */
import type { Followed, Histories } from '@kneepoint/tracking';
import { Packer, Part, type Layout } from './parts';

const WHOLE = new Part();
const POOL = new Part([WHOLE]);
const CYCLE = { diary: { days: [{ loads: WHOLE, stations: WHOLE }] }, pattern: WHOLE } satisfies Layout;

const STATE: Layout = {
  history: { recent: POOL, loads: [{ pool: POOL, digest: WHOLE }] },
  steady: { fit: WHOLE },
  trials: { models: [{ fit: WHOLE }] },
  cycles: { byMeasure: { users: CYCLE, arrivalRate: CYCLE } },
};

/** Checkpoints hold histories in this layout. To change it takes a new `HISTORY_VERSION`, and this one to read the old. */
const FOLLOWED: Layout = { settled: { track: STATE }, draft: { track: STATE } };

interface Unpacked {
  system: string;
  followed: Followed | undefined;
  packer: Packer;
  hasChanged: boolean;
}

export class PackedHistories implements Histories {
  private readonly packed = new Map<string, Buffer>();
  /** The latest to be asked for, whose next window may follow at once. */
  private open: Unpacked | undefined;

  get(system: string): Followed | undefined {
    return this.turnTo(system).followed;
  }

  set(system: string, followed: Followed): void {
    const open = this.turnTo(system);
    open.followed = followed;
    open.hasChanged = true;
  }

  *values(): Generator<Followed> {
    for (const bytes of this.bytes().values()) yield new Packer().unpack(bytes, FOLLOWED) as Followed;
  }

  /** In bytes. */
  get size(): number {
    let size = 0;
    for (const { length } of this.bytes().values()) size += length;
    return size;
  }

  /** By system. */
  bytes(): ReadonlyMap<string, Buffer> {
    this.close();
    return this.packed;
  }

  restoreBytes(system: string, bytes: Buffer): void {
    this.close();
    this.packed.set(system, bytes);
  }

  private turnTo(system: string): Unpacked {
    if (this.open?.system === system) return this.open;
    this.close();
    const packer = new Packer();
    const bytes = this.packed.get(system);
    const followed = bytes && (packer.unpack(bytes, FOLLOWED) as Followed);
    this.open = { system, followed, packer, hasChanged: false };
    return this.open;
  }

  private close(): void {
    const { open } = this;
    if (open?.hasChanged) this.packed.set(open.system, open.packer.pack(open.followed, FOLLOWED));
    this.open = undefined;
  }
}
