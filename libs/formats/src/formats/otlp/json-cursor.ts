import { LIMITS } from '@kneepoint/trace';
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  LINE_FEED,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
  ZERO,
  isDigit,
} from '../../text/ascii';
import { Phrase, type Phrases } from './phrases';
import { RecentValues, WORD, viewOf } from './recent-values';

/** In ASCII, each closing bracket is two after its opening one. */
const TO_CLOSING = 2;

/** No field that is read by its name lies deeper than this. */
const DEEPEST_FIELD = 12;

/** In bytes. A longer value may have too many parts, and the general reader counts them first. */
const LONGEST_PARSED = 100_000;

/** Thousands are kept. */
const LONGEST_PHRASE = 1000;

const DIGITS_OF_SECONDS = 10;
const DIGITS_OF_A_FRACTION = 9;
const IN_EACH_BYTE = 0x01010101;
const TOP_BITS = 0x80808080;

const recentNames = new RecentValues<string>();

const UNUSUAL = new Error('not plain JSON');

/**
 * Moves through JSON in valid UTF-8, and builds only what it is asked for. All that it passes over is checked. It throws at
 * anything unexpected, and gives no reason: the caller then turns to `JSON.parse`.
 */
export class JsonCursor {
  private position = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Buffer) {
    this.view = viewOf(bytes);
  }

  giveUp(): never {
    throw UNUSUAL;
  }

  /** Passes a line's ending, and returns whether that is all. */
  ends(): boolean {
    if (this.peek() === CARRIAGE_RETURN) this.position++;
    if (this.peek() === LINE_FEED) this.position++;
    return this.position === this.bytes.length;
  }

  /** These two return whether there is a first member. */
  entersObject(): boolean {
    return this.enters(OPEN_OBJECT);
  }

  entersList(): boolean {
    return this.enters(OPEN_LIST);
  }

  /** These two pass the comma after a member, or else the closing bracket. */
  hasMoreFields(): boolean {
    return this.hasMore(OPEN_OBJECT);
  }

  hasMoreItems(): boolean {
    return this.hasMore(OPEN_LIST);
  }

  /** Passes a field's name, and its colon. */
  name(): string {
    if (this.peek() !== QUOTE) this.giveUp();
    const name = this.recall(recentNames, String);
    this.expect(COLON);
    return name;
  }

  /** Passes what `read` would, which must end with a name's colon. It is called only if the phrase is not foreseen. */
  phrase<Meaning>(
    previous: Phrase<Meaning>,
    known: Phrases<Meaning>,
    read: (cursor: JsonCursor) => Meaning,
  ): Phrase<Meaning> {
    const { view, position: from } = this;
    const { next, otherNext } = previous;
    if (next?.isAt(view, from)) {
      this.position += next.length;
      return next;
    }
    const phrase = otherNext?.isAt(view, from) ? otherNext : this.learn(known, read);
    previous.next = phrase;
    previous.otherNext = next;
    this.position = from + phrase.length;
    return phrase;
  }

  /** What the next value means. It is parsed only if its bytes have not been seen lately. */
  recall<Meaning>(known: RecentValues<Meaning>, meaningOf: (value: unknown) => Meaning): Meaning {
    const from = this.skip();
    const { view, position: to } = this;
    // With a few bytes before it, even one digit is long enough to be kept.
    const lead = Math.min(from, to - WORD);
    return known.find(view, lead, to) ?? known.keep(view, lead, to, meaningOf(this.valueFrom(from)));
  }

  value(): unknown {
    return this.valueFrom(this.skip());
  }

  /** From nanoseconds, if a text of their usual 19 digits comes next. They are too many for a double. */
  microseconds(): number | undefined {
    if (this.peek() !== QUOTE) return undefined;
    const { bytes } = this;
    const from = this.position + 1;
    const to = this.nextSpecial(from);
    const point = from + DIGITS_OF_SECONDS;
    if (to !== point + DIGITS_OF_A_FRACTION || bytes[to] !== QUOTE) return undefined;
    const seconds = 10 * this.digits(from, point - 1) + this.digits(point - 1, point);
    const time = 1e6 * seconds + Math.round(this.digits(point, to) / 1000);
    if (Number.isNaN(time)) return undefined;
    this.position = to + 1;
    return time;
  }

  /** Passes a value, and returns where it began. */
  skip(depth = DEEPEST_FIELD): number {
    const first = this.peek();
    const from = this.position;
    if (first === QUOTE) this.skipText();
    else if (first === OPEN_OBJECT || first === OPEN_LIST) this.skipMembers(first, depth + 1);
    else this.skipScalar();
    return from;
  }

  private learn<Meaning>({ recent }: Phrases<Meaning>, read: (cursor: JsonCursor) => Meaning): Phrase<Meaning> {
    const { bytes, view, position: from } = this;
    const meaning = read(this);
    const to = this.position;
    if (to - from > LONGEST_PHRASE) this.giveUp();
    return recent.find(view, from, to) ?? recent.keep(view, from, to, new Phrase(bytes.subarray(from, to), meaning));
  }

  private valueFrom(from: number): unknown {
    const { bytes, position } = this;
    const text = bytes[from] === QUOTE ? bytes.toString('utf8', from + 1, position - 1) : undefined;
    return text === undefined || text.includes('\\') ? this.parseFrom(from) : text;
  }

  private parseFrom(from: number): unknown {
    if (this.position - from > LONGEST_PARSED) this.giveUp();
    return JSON.parse(this.bytes.toString('utf8', from, this.position));
  }

  /** Of nine at most. NaN if they are not all digits. */
  private digits(from: number, to: number): number {
    let number = 0;
    for (let at = from; at < to; at++) {
      const byte = this.bytes[at] ?? 0;
      if (!isDigit(byte)) return NaN;
      number = (10 * number + byte - ZERO) | 0;
    }
    return number;
  }

  private skipMembers(opening: number, depth: number): void {
    if (depth > LIMITS.nesting) this.giveUp();
    for (let has = this.enters(opening); has; has = this.hasMore(opening)) {
      if (opening === OPEN_OBJECT) {
        if (this.peek() !== QUOTE) this.giveUp();
        this.skipText();
        this.expect(COLON);
      }
      this.skip(depth);
    }
  }

  private skipText(): void {
    const from = this.position;
    let end = this.nextSpecial(from + 1);
    if (this.bytes[end] === QUOTE) {
      this.position = end + 1;
      return;
    }
    while (this.bytes[end] === BACKSLASH) end = this.nextSpecial(end + 2);
    this.position = end + 1;
    this.parseFrom(from);
  }

  /** The next quote, backslash or control character. To take n from a byte that is less than n sets its top bit. */
  private nextSpecial(from: number): number {
    const { view } = this;
    for (let at = from; ; at += WORD) {
      const word = view.getInt32(at, true);
      const quotes = (word ^ (QUOTE * IN_EACH_BYTE)) - IN_EACH_BYTE;
      const backslashes = (word ^ (BACKSLASH * IN_EACH_BYTE)) - IN_EACH_BYTE;
      const controls = word - SPACE * IN_EACH_BYTE;
      const marks = (quotes | backslashes | controls) & ~word & TOP_BITS;
      if (marks !== 0) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
    }
  }

  private skipScalar(): void {
    const { bytes, position: from } = this;
    let end = from;
    while (isDigit(bytes[end])) end++;
    const isWholeNumber = end === from + 1 || (end > from && bytes[from] !== ZERO);
    this.position = end;
    while (isInScalar(bytes[this.position])) this.position++;
    if (!isWholeNumber || this.position > end) this.parseFrom(from);
  }

  private enters(opening: number): boolean {
    this.expect(opening);
    if (this.peek() !== opening + TO_CLOSING) return true;
    this.position++;
    return false;
  }

  private hasMore(opening: number): boolean {
    const byte = this.peek();
    if (byte !== COMMA && byte !== opening + TO_CLOSING) this.giveUp();
    this.position++;
    return byte === COMMA;
  }

  private expect(byte: number): void {
    if (this.peek() !== byte) this.giveUp();
    this.position++;
  }

  /** The next byte that is not a space. */
  private peek(): number | undefined {
    while (this.bytes[this.position] === SPACE) this.position++;
    return this.bytes[this.position];
  }
}

/** True of all that may be in a number, `true`, `false` or `null`, and of nothing that may follow one. */
function isInScalar(byte = 0): boolean {
  return byte > SPACE && byte !== COMMA && byte !== CLOSE_LIST && byte !== CLOSE_OBJECT;
}
