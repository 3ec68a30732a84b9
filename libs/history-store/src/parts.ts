/**
 * Packs data that is never changed in place, with its large parts apart. A part is unpacked only when it is read, and
 * packed again only if it was replaced. So a window pays for what it touches of a history, and not for all of it.
 */
import { fromBytes, toBytes } from './bytes';

/** A value that is packed apart. Its own parts, if any, lie as `within` says. */
export class Part {
  constructor(readonly within?: Layout) {}
}

/** Where the parts lie: among an object's fields, or in each item of a list. */
export type Layout = Part | [item: Layout] | { [field: string]: Layout };

type Fields = Record<string, unknown>;

/** What is stored in a part's place is its index among `parts`. */
interface Packed {
  rest: unknown;
  parts: Buffer[];
}

/** An object some of whose fields are still bytes. To its readers it is plain data. */
class Lazy {
  /** Shared by all. One for each object would be made in the old heap, and keep a whole history alive until that is swept. */
  static readonly #accessors = new Map<string, PropertyDescriptor>();
  readonly #unread: Record<string, Unread> = {};

  static defer(object: Lazy, field: string, unread: Unread): void {
    const accessor = Lazy.#accessors.get(field) ?? {
      enumerable: true,
      get(this: Lazy): unknown {
        return this.#unread[field]?.open();
      },
    };
    Lazy.#accessors.set(field, accessor);
    object.#unread[field] = unread;
    Object.defineProperty(object, field, accessor);
  }

  static bytesOf(object: object, field: string): Buffer | undefined {
    return #unread in object ? object.#unread[field]?.bytes : undefined;
  }
}

interface Unread {
  bytes: Buffer;
  open(): unknown;
}

/** It remembers the bytes of all that it has unpacked, so one serves for one value and those made from it. */
export class Packer {
  private readonly bytesOfValue = new Map<unknown, Buffer>();
  private readonly valueOfBytes = new Map<Buffer, unknown>();

  pack(value: unknown, layout: Layout): Buffer {
    const parts: Buffer[] = [];
    const rest = this.takeOut(value, layout, parts);
    return toBytes({ rest, parts } satisfies Packed);
  }

  unpack(bytes: Buffer, layout: Layout): unknown {
    const { rest, parts } = fromBytes(bytes) as Packed;
    return this.putBack(rest, layout, parts);
  }

  private takeOut(value: unknown, layout: Layout, parts: Buffer[]): unknown {
    if (value === undefined || value === null) return value;
    if (layout instanceof Part) {
      const bytes = this.bytesOfValue.get(value) ?? (layout.within ? this.pack(value, layout.within) : toBytes(value));
      this.bytesOfValue.set(value, bytes);
      return placeAmong(parts, bytes);
    }
    if (Array.isArray(layout)) return (value as unknown[]).map((item) => this.takeOut(item, layout[0], parts));

    const rest: Fields = {};
    for (const field of Object.keys(value)) {
      const bytes = Lazy.bytesOf(value, field);
      const within = layout[field];
      if (bytes) rest[field] = placeAmong(parts, bytes);
      else rest[field] = within ? this.takeOut((value as Fields)[field], within, parts) : (value as Fields)[field];
    }
    return rest;
  }

  private putBack(rest: unknown, layout: Layout, parts: readonly Buffer[]): unknown {
    if (rest === undefined || rest === null) return rest;
    if (layout instanceof Part) return this.open(partAt(rest, parts), layout);
    if (Array.isArray(layout)) return (rest as unknown[]).map((item) => this.putBack(item, layout[0], parts));

    const object = new Lazy() as Lazy & Fields;
    for (const [field, stored] of Object.entries(rest)) {
      const within = layout[field];
      if (within instanceof Part && typeof stored === 'number') {
        const bytes = partAt(stored, parts);
        Lazy.defer(object, field, { bytes, open: () => this.open(bytes, within) });
      } else {
        object[field] = within ? this.putBack(stored, within, parts) : stored;
      }
    }
    return object;
  }

  private open(bytes: Buffer, { within }: Part): unknown {
    const value = this.valueOfBytes.get(bytes) ?? (within ? this.unpack(bytes, within) : fromBytes(bytes));
    this.valueOfBytes.set(bytes, value);
    this.bytesOfValue.set(value, bytes);
    return value;
  }
}

/** A part that is held in two places is stored once, and is one again when unpacked. */
function placeAmong(parts: Buffer[], bytes: Buffer): number {
  const place = parts.indexOf(bytes);
  return place >= 0 ? place : parts.push(bytes) - 1;
}

function partAt(place: unknown, parts: readonly Buffer[]): Buffer {
  const bytes = parts[place as number];
  if (!bytes) throw new Error('A packed history lacks one of its parts');
  return bytes;
}
