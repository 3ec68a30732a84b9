import type { LoadTable } from '@kneepoint/scalability';
import { isDoubt, type Finding } from '@kneepoint/wording';

const MOST_FINDINGS_KEPT = 1000;

export interface ImportListener {
  /** `place` is the file and line. */
  onMalformed?(place: string, problem: string): void;
  /** Something about a file that the user should know. */
  onFinding?(finding: Finding): void;
  /** Something about how a file is read, which has no bearing on the results. */
  onRemark?(remark: Finding): void;
}

/** Everything that reading produced besides events. */
export class ImportLog {
  events = 0;
  spans = 0;
  malformed = 0;
  /** Files that end abruptly, and the last lines that are therefore among the malformed. */
  cutShort = 0;
  cutLines = 0;
  /** Bytes as stored, before decompression. */
  bytesRead = 0;
  readonly findings: Finding[] = [];
  readonly loadTables: LoadTable[] = [];
  /** What the listener has heard, on this reading or an earlier one. */
  private malformedTold = 0;
  private readonly told = new Set<string>();

  constructor(private readonly listener: ImportListener = {}) {}

  skip(place: string, problem: string): void {
    this.malformed++;
    if (this.malformed <= this.malformedTold) return;
    this.malformedTold++;
    this.listener.onMalformed?.(place, problem);
  }

  report(found: Finding): void {
    if (this.hasRoomFor(found)) this.findings.push(found);
    if (!this.told.has(keyOf(found))) this.listener.onFinding?.(found);
  }

  /** Tells the listener once, and keeps nothing. */
  remark(remark: Finding): void {
    if (!this.told.has(keyOf(remark))) this.listener.onRemark?.(remark);
    this.told.add(keyOf(remark));
  }

  /** The trace is about to be read again. */
  rewind(): void {
    for (const found of this.findings.splice(0)) this.told.add(keyOf(found));
    this.loadTables.length = 0;
    this.events = 0;
    this.spans = 0;
    this.malformed = 0;
    this.cutShort = 0;
    this.cutLines = 0;
    this.bytesRead = 0;
  }

  /** However many came before it, the first doubt must reach the verdict. */
  private hasRoomFor(found: Finding): boolean {
    return this.findings.length < MOST_FINDINGS_KEPT || (isDoubt(found) && !this.findings.some(isDoubt));
  }
}

function keyOf({ code, parameters }: Finding): string {
  return JSON.stringify([code, parameters]);
}
