import type { ParsedSpan, SpanOptions } from '@kneepoint/spans';

/** Where a reader puts what it finds. A place is a line, or in a binary file words such as "byte 120". */
export interface SpanOutput {
  readonly file: string;
  span(parsed: ParsedSpan, place: number | string): void;
  /** Something that may have held many spans has been skipped. */
  damaged(problem: string, place: number | string): void;
  legacyEncoding(line: number): void;
}

/** Is handed a file's bytes, from the first, a chunk at a time. */
export interface SpanReader {
  write(chunk: Buffer): void;
  finish(): void;
}

export interface SpanFormat {
  /** Whether a file that begins with these bytes is in this format. */
  recognises(head: Buffer): boolean;
  createReader(output: SpanOutput, options: SpanOptions): SpanReader;
}
