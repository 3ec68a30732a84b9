/**
 * Flaws in spans are found twice in a file: by its reader, of the whole file, and by the windows, which is all that a
 * live stream has. An answer says each once, and only of its own system.
 */
import { isDoubt, type Finding, type FindingCode } from './finding';

const TOLD_BY_WINDOWS: ReadonlySet<FindingCode> = new Set([
  'unfinished-spans',
  'orphan-spans',
  'rootless-traces',
  'unanswered-calls',
  'unnamed-services',
  'no-system-attribute',
  'oversized-traces',
  'late-spans',
  'traces-assembled-early',
]);

export interface SaidOnce {
  own: Finding[];
  ofSource: Finding[];
}

export function isSpanFlaw({ code }: Finding): boolean {
  return TOLD_BY_WINDOWS.has(code);
}

/** For a system's answer. The count of a whole file stands for that of its recent windows, unless theirs is graver. */
export function saidOnce(system: string, own: readonly Finding[], ofSource: readonly Finding[]): SaidOnce {
  const concerning = ofSource.filter(({ parameters }) => (parameters.ofSystem ?? system) === system);
  const standsFor = (whole: Finding, recent: Finding): boolean =>
    isSpanFlaw(recent) && whole.code === recent.code && (isDoubt(whole) || !isDoubt(recent));
  const kept = own.filter((recent) => !concerning.some((whole) => standsFor(whole, recent)));
  const isOutweighed = (whole: Finding): boolean => isSpanFlaw(whole) && kept.some(({ code }) => code === whole.code);
  return { own: kept, ofSource: concerning.filter((whole) => !isOutweighed(whole)) };
}

/**
 * For a file's last window, which also gives its totals. A flaw is only as grave there as the window found it. But a
 * request that never ended may have left no event, and then only the reader knows of it.
 */
export function saidOnceInWindow(system: string, own: readonly Finding[], ofSource: readonly Finding[]): SaidOnce {
  const weighed = ofSource.map((whole): Finding => {
    if (!isSpanFlaw(whole) || (whole.code === 'unfinished-spans' && isDoubt(whole))) return whole;
    return { ...whole, severity: own.find(({ code }) => code === whole.code)?.severity ?? 'info' };
  });
  return saidOnce(system, own, weighed);
}
