const MOST_NOTES_KEPT = 1000;

export interface ImportListener {
  /** `place` is the file and line. */
  onMalformed?(place: string, problem: string): void;
  /** Something about a file that the user should know, as a whole sentence. */
  onNote?(note: string): void;
  /** Something about how a file is read, which has no bearing on the results. */
  onRemark?(remark: string): void;
}

/** Everything that reading produced besides events. */
export class ImportLog {
  events = 0;
  /** All are read before the first event is made of them. */
  spans = 0;
  malformed = 0;
  /** Files that end abruptly, and the last lines that are therefore among the malformed. */
  cutShort = 0;
  cutLines = 0;
  /** Bytes as stored, before decompression. */
  bytesRead = 0;
  readonly notes: string[] = [];
  /** Whether any note gives reason to distrust the figures. */
  isDoubtful = false;
  /** What the listener has heard, on this reading or an earlier one. */
  private malformedTold = 0;
  private readonly told = new Set<string>();

  constructor(private readonly listener: ImportListener = {}) {}

  skip(place: string, problem: string): void {
    if (++this.malformed <= this.malformedTold) return;
    this.malformedTold++;
    this.listener.onMalformed?.(place, problem);
  }

  note(note: string, isDoubt = false): void {
    this.isDoubtful ||= isDoubt;
    if (this.notes.length < MOST_NOTES_KEPT) this.notes.push(note);
    if (!this.told.has(note)) this.listener.onNote?.(note);
  }

  remark(remark: string): void {
    if (!this.told.has(remark)) this.listener.onRemark?.(remark);
    this.told.add(remark);
  }

  /** The trace is about to be read again. */
  rewind(): void {
    for (const note of this.notes.splice(0)) this.told.add(note);
    this.events = this.spans = this.malformed = this.cutShort = this.cutLines = this.bytesRead = 0;
    this.isDoubtful = false;
  }
}
