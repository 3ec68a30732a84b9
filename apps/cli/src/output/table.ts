import { printable } from '@kneepoint/wording';

export interface Column<Row> {
  /** One line, or two with a line break between. */
  heading: string;
  cell(row: Row): string;
  isText?: boolean;
  /** Room for later rows, in a table printed as they come. */
  width?: number;
}

/** Fixes its column widths from the first rows it is given, so later rows line up without being waited for. */
export class Table<Row> {
  private widths: number[] | undefined;

  constructor(private readonly columns: readonly Column<Row>[]) {}

  /** The rows' lines, after the heading's if these are the first. */
  render(rows: readonly Row[]): string[] {
    if (rows.length === 0) return [];
    const lines = rows.map((row) => this.columns.map((column) => printable(column.cell(row))));
    if (!this.widths) {
      const headings = this.columns.map(({ heading }) => heading.split('\n'));
      lines.unshift(headings.map((words) => words.at(-1) ?? ''));
      if (headings.some((words) => words.length > 1)) lines.unshift(headings.map((words) => words.at(-2) ?? ''));
    }
    const widths = (this.widths ??= this.columns.map(({ width = 0 }, index) =>
      lines.reduce((widest, cells) => Math.max(widest, cells[index]?.length ?? 0), width),
    ));
    const pad = (cell: string, index: number): string =>
      this.columns[index]?.isText ? cell.padEnd(widths[index] ?? 0) : cell.padStart(widths[index] ?? 0);
    return lines.map((cells) => cells.map(pad).join('  ').trimEnd());
  }
}
