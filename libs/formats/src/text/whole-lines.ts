/** Gathers JSON's lines, since one that is a whole document is parsed at once far sooner than it is cut into records. */
import { LINE_FEED } from './ascii';

export interface LineTaker {
  /** In bytes. A longer one is written as it comes. */
  longestLine: number;
  isBetweenDocuments(): boolean;
  /** Returns false, having done nothing, if the line must be written instead. */
  takeLine(line: Buffer): boolean;
  write(bytes: Buffer): void;
}

export class WholeLines {
  /** The line so far, while it may be a document. */
  private pieces: Buffer[] | undefined = [];
  private size = 0;
  private isInLongDocument = false;

  constructor(private readonly taker: LineTaker) {}

  write(chunk: Buffer): void {
    let from = 0;
    while (from < chunk.length) {
      const lineFeed = this.isInLongDocument ? chunk.lastIndexOf(LINE_FEED) : chunk.indexOf(LINE_FEED, from);
      const endsLine = lineFeed >= from;
      const to = endsLine ? lineFeed + 1 : chunk.length;
      this.add(chunk.subarray(from, to));
      if (endsLine) this.endLine();
      from = to;
    }
  }

  endLine(): void {
    const { pieces, taker } = this;
    const line = pieces && pieces.length > 1 ? Buffer.concat(pieces) : pieces?.[0];
    if (line && !taker.takeLine(line)) this.stopGathering();
    this.isInLongDocument = !taker.isBetweenDocuments();
    this.pieces = this.isInLongDocument ? undefined : [];
    this.size = 0;
  }

  private add(piece: Buffer): void {
    this.size += piece.length;
    if (this.size > this.taker.longestLine) this.stopGathering();
    if (this.pieces) this.pieces.push(piece);
    else this.taker.write(piece);
  }

  private stopGathering(): void {
    for (const piece of this.pieces ?? []) this.taker.write(piece);
    this.pieces = undefined;
  }
}
