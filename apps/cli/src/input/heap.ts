import { setFlagsFromString } from 'node:v8';

/**
 * V8 lets the heap grow to four times what is live before it collects, so a long input would peak well above a short one.
 * Collecting sooner costs little. Metrics keep hundreds of systems' histories alive, and get less room still.
 */
export function collectGarbageSooner({ metrics = [] }: { metrics?: readonly string[] | undefined }): void {
  setFlagsFromString(`--heap-growing-percent=${metrics.length > 0 ? 60 : 120}`);
}
