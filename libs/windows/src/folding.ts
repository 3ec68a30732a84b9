/** Adds up the parts of one system's windows. They are taken in order, so where each was summed changes nothing. */
import { heaviestUsers } from './breakdown/merge-breakdown';
import { mergeSummaries } from './merge';
import { addPieceSums, type AwaitedSums } from './piece';
import { addSkipped, noneSkipped, type Skipped } from './skipped';
import type { WindowSummary } from './summary';

/** A user who is not among the heaviest of one part of a long window may still be among those of the whole. */
const USERS_KEPT_WHILE_FOLDING = 1000;

export interface Part {
  /** Without the sums of its piece. */
  summary: WindowSummary;
  piece: AwaitedSums;
  /** Only a window's last part has this. */
  skipped: Skipped | undefined;
}

export class Folding {
  /** The part of the open window that has been summed. */
  folded: WindowSummary | undefined;
  /** By windows that were empty. The next one carries it. */
  skipped = noneSkipped();
  private readonly waiting: Part[] = [];

  constructor(
    private readonly mostUsers: number,
    private readonly emit: (summary: WindowSummary) => void,
  ) {}

  get isWaiting(): boolean {
    return this.waiting.length > 0;
  }

  add(part: Part): void {
    this.waiting.push(part);
    this.foldWhatIsSummed();
  }

  foldWhatIsSummed(): void {
    for (let part = this.waiting[0]; part?.piece.sums; part = this.waiting[0]) {
      this.waiting.shift();
      addPieceSums(part.summary, part.piece.sums);
      this.fold(part);
    }
  }

  private fold({ summary, skipped }: Part): void {
    const folded = this.folded ? mergeSummaries(this.folded, summary) : summary;
    const mostUsers = Math.max(this.mostUsers, skipped ? 0 : USERS_KEPT_WHILE_FOLDING);
    if (folded.detail) folded.detail.users = heaviestUsers(folded.detail.users, mostUsers);
    this.folded = skipped ? undefined : folded;
    if (!skipped) return;

    this.skipped = addSkipped(this.skipped, skipped);
    if (folded.stations.length + folded.responses.count + folded.waitingTime + folded.thinkingTime === 0) return;
    folded.skipped = this.skipped;
    this.skipped = noneSkipped();
    this.emit(folded);
  }
}
