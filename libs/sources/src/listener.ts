import type { ImportListener, ImportLog } from '@kneepoint/formats';
import type { Finding } from '@kneepoint/wording';

/** Hears of reading as it goes, where results have only what was found by the end. */
export interface SourceListener extends ImportListener {
  onProgress?(read: Pick<ImportLog, 'events' | 'spans' | 'bytesRead'> & { samples?: number }): void;
  /** After the last window: what had to be skipped in all. */
  onSkipped?(totals: Finding[]): void;
}
