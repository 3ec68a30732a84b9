import type { SpanOptions } from '@kneepoint/spans';
import type { EventKind, ParsedEvent, TimeOptions, TraceEvent } from '@kneepoint/trace';
import type { Finding } from '@kneepoint/wording';
import type { ByteCursor } from './text/byte-cursor';

export interface ImportOptions extends SpanOptions, TimeOptions {
  /** Given to events that name no system. */
  system?: string | undefined;
  /** In a scheduler trace, the names of the tasks that are users. */
  tasks?: RegExp | undefined;
  /** Count even the matching tasks that hardly take part. */
  allTasks?: boolean | undefined;
  /** The trace is still being made, so events are not held back to see what follows them. */
  isLive?: boolean | undefined;
  /** In CSV, each field's column: its name, `#3` for the third, or `:text` for the same value in every row. */
  columns?: ReadonlyMap<string, string> | undefined;
  /** In CSV, the kind that each value of the kind column stands for, or else each station. */
  kinds?: ReadonlyMap<string, EventKind> | undefined;
  /** In CSV, the decimal mark. */
  decimal?: 'point' | 'comma' | undefined;
  /** Which end of a sample JMeter's timeStamp is. */
  jmeterStamps?: 'start' | 'end' | undefined;
}

/** Where a reader puts what it finds in one file. */
export interface ReaderOutput {
  readonly file: string;
  event(event: TraceEvent): void;
  /** An event, or a line to count as malformed. */
  parsed(parsed: ParsedEvent, line: number): void;
  /** The file's name is added to it. */
  report(finding: Finding): void;
}

/** A short cut for plain lines, which are nearly all of a large file. */
export interface LineScanner {
  /** The event on the line at the cursor, which it passes; or nothing, and the line is read in the usual way. */
  scan(cursor: ByteCursor): TraceEvent | undefined;
}

/** Is handed a file's lines, from the first, a few at a time. */
export interface FormatReader {
  read(lines: string[], firstLine: number): void;
  /** Nothing while the next line must go to `read`. */
  scanner?(): LineScanner | undefined;
  /**
   * Is handed a last line that has no ending, in place of `read`. Returns why it is taken to be cut short, if it is.
   * `scanned` are the latest lines, which `read` may not have seen.
   */
  readUnfinished?(text: string, line: number, scanned: string[]): string | undefined;
  finish?(): void;
  /** Events that had to wait for the end of the file, in batches. */
  rest?(): Iterable<TraceEvent[]>;
  close?(): void;
}

export interface Format {
  /** Whether its times are counted from `options.origin`. Those of other formats are moved to it. */
  readonly usesOrigin?: boolean;
  /** Whether this line alone shows that a file is in this format. */
  recognises(line: string, options?: ImportOptions): boolean;
  createReader(output: ReaderOutput, options: ImportOptions): FormatReader;
}
