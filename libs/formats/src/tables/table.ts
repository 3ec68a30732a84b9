import type { TraceEvent } from '@kneepoint/trace';
import type { ReaderOutput } from '../format';
import type { ImportOptions } from '../import-options';
import type { LineScanner } from '../text/line-reader';

/** What a kind of CSV file makes of its rows. */
export interface Table {
  read(cells: string[], line: number): void;
  /** What a column's cells hold, or nothing if it is not read. */
  contentOf(column: number): 'time' | 'length' | 'name' | 'outcome' | undefined;
  readonly scanner?: LineScanner | undefined;
  rest?(): Iterable<TraceEvent[]>;
  close?(): void;
}

/** The line by which a table was recognised. */
export interface Heading {
  delimiter: string;
  cells: string[];
  /** The file has no header, and this is its first row. */
  isData: boolean;
  /** Throws if the columns will not do. */
  open(output: ReaderOutput, line: number): Table;
}

export type TableKind = (cells: string[], delimiter: string, options: ImportOptions) => Heading | undefined;
