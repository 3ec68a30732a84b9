import type { SourceListener } from '@kneepoint/sources';
import { isSpanFlaw, newFindings, type Finding } from '@kneepoint/wording';
import { SCREEN } from '../output/screen';
import { clearProgress, inform } from '../output/terminal';
import { wrap } from '../output/wrap';
import { terminalListener } from './terminal-listener';

const MOST_ROWS_A_RECORD = 2;
const MALFORMED_TO_SHOW = 2;

/** Keeps what reading finds, so that the answer can come first and weigh it with the rest. */
export class HeldRemarks {
  private readonly found: Finding[] = [];
  private readonly malformed: string[] = [];

  listenerFor(paths: readonly string[]): SourceListener {
    return {
      onProgress: terminalListener(paths).onProgress,
      onFinding: (each) => void this.found.push(each),
      onRemark: (each) => void this.found.push(each),
      onSkipped: (totals) => void this.found.push(...totals),
      onMalformed: (place, problem) => {
        if (this.malformed.length < MALFORMED_TO_SHOW) this.malformed.push(`warning: ${place}: ${problem}`);
      },
    };
  }

  /** Those that an answer does not have already. What is said of one system's spans is in that system's answer. */
  besides(known: readonly Finding[]): Finding[] {
    return newFindings(this.found, known).filter((each) => !isSpanFlaw(each) && each.parameters.ofSystem === undefined);
  }

  /** Names the first malformed records on standard error, and returns the rows that took. */
  showMalformed(): number {
    clearProgress();
    const rows = this.malformed.splice(0).flatMap((text) => wrap(text, SCREEN.columns, MOST_ROWS_A_RECORD));
    rows.forEach(inform);
    return rows.length;
  }
}
