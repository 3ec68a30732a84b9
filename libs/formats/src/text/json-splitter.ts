/**
 * Cuts records out of JSON of any size: one document, or many in a row as in JSON Lines. Only brackets, quotes and the
 * keys above the records are followed here. Each record goes to JSON.parse, which is several times faster than a
 * streaming parser, and a damaged record or line costs only itself.
 */
import { LARGEST_RECORD_MEGABYTES } from '@kneepoint/compression';
import { InputError, LIMITS } from '@kneepoint/trace';
import { quote } from '@kneepoint/wording';
import {
  BACKSLASH,
  CARRIAGE_RETURN,
  CLOSE_LIST,
  CLOSE_OBJECT,
  LINE_FEED,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
  SPACE,
} from './ascii';
import { decodeText } from './encodings';

const LONGEST_KEY = 100;

const BYTE_ORDER_MARK = new Set([0xef, 0xbb, 0xbf]);

/** A path has a step for each object or list that is open: its key, or '' at the top and within a list. */
export interface JsonListener {
  isRecord(path: readonly string[]): boolean;
  record(value: unknown, path: readonly string[], line: number): void;
  /** A record was not valid JSON. */
  lost?(path: readonly string[]): void;
  /** An object or list above the records has ended, or has been broken off. */
  leave(path: readonly string[]): void;
}

export interface JsonProblems {
  readonly file: string;
  /** A record, or the rest of a line, has been skipped. */
  damaged(problem: string, line: number): void;
  legacyEncoding(line: number): void;
}

export class JsonSplitter {
  private line = 1;
  private previous = 0;
  private readonly closers: number[] = [];
  private readonly path: string[] = [];
  private key = '';
  private isInString = false;
  private isEscaped = false;
  private isSkippingLine = false;
  /** The record or key being gathered: its earlier chunks, and where it begins in this one. */
  private pieces: Buffer[] = [];
  private gathered = 0;
  private from = -1;
  private recordDepth = 0;
  private recordLine = 0;
  private documentLine = 0;
  /** Whether the last document took one line. */
  private isJsonLines = false;

  constructor(
    private readonly listener: JsonListener,
    private readonly problems: JsonProblems,
  ) {}

  get isBetweenDocuments(): boolean {
    return this.closers.length === 0;
  }

  /** In place of being written a line that is one sound document. Returns its number. */
  passLine(): number {
    this.documentLine = this.line;
    this.isJsonLines = true;
    this.line++;
    return this.documentLine;
  }

  write(chunk: Buffer): void {
    for (let index = 0; index < chunk.length; index++) {
      if (this.isInString && !this.isEscaped) index = skipPlainText(chunk, index);
      const byte = chunk[index];
      if (byte === undefined) break;
      if (byte === LINE_FEED || byte === CARRIAGE_RETURN) this.endLine(byte, chunk[index - 1] ?? this.previous);
      else if (this.isSkippingLine) continue;
      else if (this.isInString) this.readString(byte, chunk, index);
      else if (byte === OPEN_OBJECT || byte === OPEN_LIST) this.open(byte, index);
      else if (this.closers.length === 0) this.readBetweenDocuments(byte, chunk, index);
      else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) this.close(byte, chunk, index);
      else if (byte === QUOTE) {
        this.isInString = true;
        if (this.recordDepth === 0) this.from = index + 1;
      }
    }
    this.previous = chunk.at(-1) ?? this.previous;
    if (this.from < 0) return;
    this.pieces.push(chunk.subarray(this.from));
    this.gathered += chunk.length - this.from;
    this.from = 0;
    if (this.gathered > LARGEST_RECORD_MEGABYTES * 2 ** 20)
      this.fail(`a record is over ${LARGEST_RECORD_MEGABYTES} MB`);
  }

  finish(): void {
    if (this.closers.length === 0) return;
    // A log's last line is often still being written, but part of a document is an unknown part of the load.
    if (!this.isJsonLines) this.fail('the JSON is cut short');
    this.breakOff('the line is cut short');
  }

  private endLine(byte: number, before: number): void {
    if (byte === LINE_FEED && before === CARRIAGE_RETURN) return;
    const isWholeOnALine = this.isJsonLines && this.closers.length > 1 && this.line === this.documentLine;
    if (this.isInString || isWholeOnALine) this.breakOff('the line is cut short');
    this.isSkippingLine = false;
    this.line++;
  }

  private readString(byte: number, chunk: Buffer, index: number): void {
    if (this.isEscaped) this.isEscaped = false;
    else if (byte === BACKSLASH) this.isEscaped = true;
    else if (byte === QUOTE) {
      this.isInString = false;
      if (this.recordDepth === 0) this.key = this.take(chunk, index).toString('latin1', 0, LONGEST_KEY);
    }
  }

  private readBetweenDocuments(byte: number, chunk: Buffer, index: number): void {
    if (byte <= SPACE || BYTE_ORDER_MARK.has(byte)) return;
    const [text] = chunk.toString('utf8', index, index + LONGEST_KEY).split(/[\r\n]/);
    this.breakOff(`not valid JSON: ${quote(text)}`);
  }

  private open(byte: number, index: number): void {
    const { closers, path } = this;
    if (closers.length === 0) this.documentLine = this.line;
    if (this.recordDepth === 0) {
      path.push(closers.at(-1) === CLOSE_OBJECT ? this.key : '');
      if (this.listener.isRecord(path)) {
        this.recordDepth = path.length;
        this.recordLine = this.line;
        this.from = index;
      }
    }
    closers.push(byte === OPEN_LIST ? CLOSE_LIST : CLOSE_OBJECT);
    if (closers.length > LIMITS.nesting) this.breakOff(`the JSON is nested more than ${LIMITS.nesting} deep`);
  }

  private close(byte: number, chunk: Buffer, index: number): void {
    const depth = this.closers.length;
    if (this.closers.pop() !== byte) {
      this.breakOff(`not valid JSON: unexpected ${String.fromCharCode(byte)}`);
      return;
    }
    if (depth === 1) this.isJsonLines = this.line === this.documentLine;
    if (this.recordDepth === 0) this.listener.leave(this.path);
    else if (this.recordDepth === depth) this.parse(this.take(chunk, index + 1));
    else return;
    this.recordDepth = 0;
    this.path.pop();
  }

  private parse(bytes: Buffer): void {
    const text = decodeText(bytes, () => this.problems.legacyEncoding(this.recordLine));
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      this.problems.damaged(`not valid JSON: ${quote(text.slice(0, 1000).replace(/\s+/g, ' '))}`, this.recordLine);
      this.listener.lost?.(this.path);
      return;
    }
    this.listener.record(value, this.path, this.recordLine);
  }

  private take(chunk: Buffer, to: number): Buffer {
    const last = chunk.subarray(this.from, to);
    const bytes = this.pieces.length > 0 ? Buffer.concat([...this.pieces, last]) : last;
    this.pieces = [];
    this.gathered = 0;
    this.from = -1;
    return bytes;
  }

  /** The next line is a fresh start only if documents take a line each. */
  private breakOff(problem: string): void {
    if (this.line !== this.documentLine && !(this.isJsonLines && this.path.length === 0)) this.fail(problem);
    this.problems.damaged(problem, this.line);
    if (this.recordDepth > 0) this.path.pop();
    for (; this.path.length > 0; this.path.pop()) this.listener.leave(this.path);
    this.closers.length = 0;
    this.recordDepth = 0;
    this.pieces = [];
    this.gathered = 0;
    this.from = -1;
    this.isInString = false;
    this.isEscaped = false;
    this.isSkippingLine = true;
    this.isJsonLines = true;
  }

  private fail(problem: string): never {
    throw new InputError(`${this.problems.file}:${this.line}: ${problem}`);
  }
}

/** Most bytes are inside strings, so this loop sets the pace. */
function skipPlainText(chunk: Buffer, from: number): number {
  let index = from;
  for (; index < chunk.length; index++) {
    const byte = chunk[index] ?? 0;
    if (byte === QUOTE || byte === BACKSLASH || byte < SPACE) break;
  }
  return index;
}
