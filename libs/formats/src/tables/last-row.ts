/**
 * A last row with no line ending may be whole, as many programs write it, or cut off inside its last cell, where 12.35
 * would pass for 12.3. It is believed only if that cell looks as complete as those above it.
 */
import type { Table } from './table';

const ROWS_COMPARED = 1000;

/** A double holds no more, so a cut after these loses nothing. */
const FULL_DIGITS = 15;

export class LastRow {
  private readonly above: string[] = [];
  private count = 0;

  constructor(
    private readonly width: number,
    private readonly content: ReturnType<Table['contentOf']>,
  ) {}

  remember(cells: string[]): void {
    if (cells.length !== this.width) return;
    this.above[this.count % ROWS_COMPARED] = cells[this.width - 1] ?? '';
    this.count++;
  }

  isWhole(cells: string[] | undefined, text: string): boolean {
    const cell = cells?.[this.width - 1];
    if (!cells || cell === undefined) return false;
    const { above, content } = this;
    if (!content || content === 'outcome' || this.count === 0 || text.endsWith('"')) return true;
    if (cell === '') return above.includes(cell);
    if (content === 'name')
      return above.includes(cell) && !above.some((other) => other !== cell && other.startsWith(cell));

    const previous = above[(this.count - 1) % ROWS_COMPARED] ?? '';
    if (/[:/]/.test(cell)) return /z$/i.test(cell) || above.every((other) => other.length <= cell.length);
    // An interaction ends with its last stay.
    if (content === 'time' && cell === previous && cells.indexOf(cell) === this.width - 1) return true;
    if (decimalsOf(cell) > 0 && cell.replace(/^[0.,]+|\D/g, '').length >= FULL_DIGITS) return true;
    if (above.some((other) => decimalsOf(other) > decimalsOf(cell))) return false;
    return (
      decimalsOf(cell) > 0 || (content === 'time' ? [previous] : above).every((other) => other.length <= cell.length)
    );
  }
}

function decimalsOf(cell: string): number {
  return /[.,](\d*)$/.exec(cell)?.[1]?.length ?? 0;
}
