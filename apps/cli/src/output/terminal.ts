/** Results go to standard output; warnings and the progress line to standard error. */
import { once } from 'node:events';
import { printable } from '@kneepoint/wording';

const PROGRESS_EVERY_MILLISECONDS = 250;
const CLEAR_LINE = '\r\x1b[K';

let progressShownAt = performance.now();
let isProgressShowing = false;

/** Shown only on a terminal, and only once the work has lasted a moment. */
export function showProgress(describe: () => string): void {
  if (!process.stderr.isTTY || performance.now() - progressShownAt < PROGRESS_EVERY_MILLISECONDS) return;
  progressShownAt = performance.now();
  isProgressShowing = true;
  process.stderr.write(CLEAR_LINE + describe());
}

export function clearProgress(): void {
  if (isProgressShowing) process.stderr.write(CLEAR_LINE);
  isProgressShowing = false;
}

/** Waits for a slow reader, so that output does not pile up in memory. */
export async function print(lines: readonly string[]): Promise<void> {
  if (lines.length === 0) return;
  if (process.stdout.isTTY) clearProgress();
  if (!process.stdout.write(`${lines.join('\n')}\n`)) await once(process.stdout, 'drain');
}

export function inform(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}
