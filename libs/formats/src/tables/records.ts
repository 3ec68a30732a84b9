/**
 * Lines to records. A streaming CSV parser lets one stray quote swallow the rest of the file, and one called for each
 * record costs ten times the rest of the work. So records are split here, and a bad one costs only its own line.
 */
import { LIMITS } from '@kneepoint/trace';
import { counted } from '@kneepoint/wording';

/** A quoted field may hold line breaks, but a quote still open after this many lines is a mistake. */
const MOST_LINES_A_RECORD = 500;

export interface CsvRecord {
  line: number;
  /** Absent if the quoting is broken, or for the problem given. */
  cells: string[] | undefined;
  problem?: string;
}

/** Cells come trimmed. A quote opens a field only at its start. Nothing if one is left open. */
export function splitRecord(text: string, delimiter: string): string[] | undefined {
  if (text.length > LIMITS.record) return undefined;
  const cells: string[] = [];
  for (let from = 0, to = 0; to < text.length; from = to + 1) {
    to = endOfField(text, delimiter, from);
    let cell = text.slice(from, to).trim();
    if (cell.startsWith('"')) {
      const opening = text.indexOf('"', from);
      let closing = text.indexOf('"', opening + 1);
      while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
      if (closing < 0) return undefined;
      to = endOfField(text, delimiter, closing);
      const isQuoted = text.slice(closing + 1, to).trim() === '';
      cell = (isQuoted ? text.slice(opening + 1, closing).replaceAll('""', '"') : text.slice(from, to)).trim();
    } else if (cell.includes('\n')) return undefined;
    cells.push(cell);
  }
  return cells;
}

function endOfField(text: string, delimiter: string, from: number): number {
  const index = text.indexOf(delimiter, from);
  return index < 0 ? text.length : index;
}

function leavesQuoteOpen(line: string): boolean {
  let isOpen = false;
  for (let index = line.indexOf('"'); index >= 0; index = line.indexOf('"', index + 1)) isOpen = !isOpen;
  return isOpen;
}

export class RecordSplitter {
  /** The lines from an open quote onward. */
  private waiting: { line: number; text: string }[] = [];
  private waitingLength = 0;

  constructor(
    private readonly delimiter: string,
    private readonly width: number,
  ) {}

  get isWithinQuotes(): boolean {
    return this.waiting.length > 0;
  }

  /** Whether this line would close a quote that an earlier one opened. */
  isClosedBy(text: string): boolean {
    return this.isWithinQuotes && leavesQuoteOpen(text);
  }

  /** Holds back the lines of a record that may not have ended, until `isLast`. */
  split(lines: string[], firstLine: number, isLast = false): CsvRecord[] {
    const records: CsvRecord[] = [];
    lines.forEach((text, index) => this.add(text, firstLine + index, records));
    if (isLast) this.giveUp(records);
    return records;
  }

  private add(text: string, line: number, records: CsvRecord[]): void {
    const isOdd = leavesQuoteOpen(text);
    const [first] = this.waiting;
    if (first && isOdd) {
      const cells = splitRecord([...this.waiting.map((each) => each.text), text].join('\n'), this.delimiter);
      if (cells?.length === this.width) {
        records.push({ line: first.line, cells });
        this.waiting = [];
        this.waitingLength = 0;
        return;
      }
      this.giveUp(records);
    }
    // A quote within a field, as in 5" disk, opens nothing.
    if (!this.waiting[0] && (!isOdd || splitRecord(text, this.delimiter)?.length === this.width)) {
      this.addAlone(text, line, records);
      return;
    }
    this.waitingLength += text.length;
    this.waiting.push({ line, text });
    if (this.waiting.length >= MOST_LINES_A_RECORD || this.waitingLength > LIMITS.record) this.giveUp(records);
  }

  private giveUp(records: CsvRecord[]): void {
    for (const { text, line } of this.waiting) this.addAlone(text, line, records);
    this.waiting = [];
    this.waitingLength = 0;
  }

  private addAlone(text: string, line: number, records: CsvRecord[]): void {
    if (text.length > LIMITS.record)
      records.push({
        line,
        cells: undefined,
        problem: `the record is over ${counted(LIMITS.record, 'character')} long`,
      });
    else if (text.trim() !== '') records.push({ line, cells: splitRecord(text, this.delimiter) });
  }
}
