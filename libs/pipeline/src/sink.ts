import { withFindings } from '@kneepoint/prediction';
import type { CurveAnswer } from '@kneepoint/scalability';
import type { PlannedResult, PlannedWindow, SystemState } from '@kneepoint/tracking';
import { isSpanFlaw, reported, saidOnceInWindow, type Finding } from '@kneepoint/wording';
import type { SourceWindow } from './source';

/** One window, modelled. */
export interface WindowOutput extends PlannedWindow, SourceWindow {
  /** Of its system, with this window in it. */
  state: SystemState;
}

export interface OutputBatch {
  windows: WindowOutput[];
  /** The source's, where it gave them with these windows. */
  findings: readonly Finding[];
}

export interface FinishedRun {
  /** By system. */
  states: ReadonlyMap<string, SystemState>;
  /** By system, for those that are known only by what they did at each load. */
  curves?: ReadonlyMap<string, CurveAnswer>;
  /** All of the source's. */
  findings: readonly Finding[];
}

/** Where results go. The pipeline waits for each call, so a slow sink holds back the source, and an error ends the run. */
export interface Sink {
  /** Before anything is read. */
  open?(): void | Promise<void>;
  write?(batch: OutputBatch): void | Promise<void>;
  /** Once the source has ended without an error. */
  close?(run: FinishedRun): void | Promise<void>;
}

/** The objects that `replay --json` prints. */
export function resultsOf({ windows, findings }: OutputBatch): PlannedResult[] {
  if (findings.length === 0) return windows.map(({ result }) => result);
  const lastResults = new Map(windows.map(({ result }) => [result.system, result]));
  // Each window tells of its own spans' flaws, so their totals are given only once.
  const withoutFlaws = findings.filter((each) => !isSpanFlaw(each));
  return windows.map(({ result }) => {
    const told = lastResults.get(result.system) === result ? findings : withoutFlaws;
    const { own, ofSource } = saidOnceInWindow(result.system, result.findings, told);
    return { ...withFindings(result, ofSource), ...reported([...own, ...ofSource]) };
  });
}
