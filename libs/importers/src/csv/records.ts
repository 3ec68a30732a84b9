/**
 * Lines to records. A streaming CSV parser lets one stray quote swallow the rest of the file, so records are marked
 * off here first, and a bad one costs only its own line.
 */
import { CsvError, parse } from 'csv-parse/sync';

/** A quoted field may hold line breaks, but a quote still open after this many lines is a mistake. */
const MOST_LINES_A_RECORD = 50;

export interface CsvRecord {
  line: number;
  /** Absent if the quoting is broken. */
  cells: string[] | undefined;
}

function splitRecords(text: string, delimiter: string): string[][] | undefined {
  try {
    return parse(text, { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, trim: true });
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

export function splitRecord(text: string, delimiter: string): string[] | undefined {
  const records = splitRecords(text, delimiter);
  return records?.length === 1 ? records[0] : undefined;
}

function leavesQuoteOpen(line: string): boolean {
  return line.includes('"') && line.split('"').length % 2 === 0;
}

export class RecordSplitter {
  private waiting: { line: number; text: string }[] = [];

  constructor(
    private readonly delimiter: string,
    private readonly width: number,
  ) {}

  /** Holds back the lines of a record that may not have ended, until `isLast`. */
  split(lines: string[], firstLine: number, isLast = false): CsvRecord[] {
    const queue = [...this.waiting, ...lines.map((text, index) => ({ line: firstLine + index, text }))];
    const whole: typeof queue = [];
    let next = 0;
    for (let current = queue[0]; current; current = queue[++next]) {
      if (leavesQuoteOpen(current.text)) {
        const following = queue.slice(next + 1, next + MOST_LINES_A_RECORD).map(({ text }) => text);
        const count = following.findIndex(leavesQuoteOpen) + 1;
        if (count === 0 && !isLast && next + MOST_LINES_A_RECORD > queue.length) break;
        const joined = [current.text, ...following.slice(0, count)].join('\n');
        if (splitRecord(joined, this.delimiter)?.length === this.width) {
          current = { line: current.line, text: joined };
          next += count;
        }
      }
      if (current.text.trim() !== '') whole.push(current);
    }
    this.waiting = queue.slice(next);

    const together = splitRecords(whole.map(({ text }) => text).join('\n'), this.delimiter);
    const linesUp = together?.length === whole.length;
    return whole.map(({ line, text }, index) => ({
      line,
      cells: linesUp ? together[index] : splitRecord(text, this.delimiter),
    }));
  }
}
