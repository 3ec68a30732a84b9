import { isUtf8 } from 'node:buffer';
import protobuf from 'protobufjs/minimal.js';
import { RecentValues, viewOf } from './recent-values';

/** 2 ** 32 nanoseconds. */
const HIGH_UNIT = { microseconds: 4_294_967, nanoseconds: 296 };

const LONGEST_ID = 16;

const recentTexts = new RecentValues<string>();
const recentIds = new RecentValues<string>(LONGEST_ID);

/** protobufjs's reader, with fields read straight into the forms that spans have. It throws at damage. */
export class FieldReader extends protobuf.Reader {
  readonly dataView: DataView;

  constructor(readonly message: Buffer) {
    super(message);
    this.dataView = viewOf(message);
  }

  nextTag(): number {
    return this.oneByte() ?? this.tag();
  }

  /** Reads a field's length, and returns where the field ends. */
  fieldEnd(): number {
    const end = (this.oneByte() ?? this.size()) + this.pos;
    if (end > this.len) throw new RangeError('a field runs past its message');
    return end;
  }

  /** Whether the message that ends there has another field. */
  hasFieldBefore(end: number): boolean {
    if (this.pos > end) throw new RangeError('a field runs past its message');
    return this.pos < end;
  }

  /** Passes over a field, and returns where its content began. */
  passField(): number {
    const end = this.fieldEnd();
    const from = this.pos;
    this.pos = end;
    return from;
  }

  skipField(tag: number): void {
    this.skipType(tag & 7, 0, tag >>> 3);
  }

  /** A trace's spans come near one another, so its id and their parents' are seldom new. */
  sharedId(): string {
    const from = this.passField();
    const { message, dataView, pos: to } = this;
    return recentIds.find(dataView, from, to) ?? recentIds.keep(dataView, from, to, message.toString('hex', from, to));
  }

  spanId(): string {
    const from = this.passField();
    return this.message.toString('hex', from, this.pos);
  }

  text(): string {
    const from = this.passField();
    const { message, dataView, pos: to } = this;
    return recentTexts.find(dataView, from, to) ?? recentTexts.keep(dataView, from, to, decodeText(message, from, to));
  }

  /** With every digit, even of one too large for a double. */
  integerAsText(): string {
    const { low, high } = this.int64();
    return high === 0 ? String(low >>> 0) : String((BigInt(high) << 32n) + BigInt(low >>> 0));
  }

  /** From nanoseconds, which since 1970 have more digits than a double. */
  microseconds(): number {
    const low = this.dataView.getUint32(this.pos, true);
    const high = this.dataView.getUint32(this.pos + 4, true);
    this.pos += 8;
    return high * HIGH_UNIT.microseconds + Math.round((high * HIGH_UNIT.nanoseconds + low) / 1000);
  }

  /** Nearly every tag and length is a single byte, and unlike the general reading, this is short enough to be inlined. */
  private oneByte(): number | undefined {
    const byte = this.message[this.pos];
    if (byte === undefined || byte >= 0x80) return undefined;
    this.pos++;
    return byte;
  }
}

function decodeText(bytes: Buffer, from: number, to: number): string {
  const text = bytes.toString('utf8', from, to);
  if (text.includes('\uFFFD') && !isUtf8(bytes.subarray(from, to))) throw new TypeError('a text is not UTF-8');
  return text;
}
