/** Settings of V8 that suit one command or another. */
import { setFlagsFromString } from 'node:v8';

/**
 * V8 lets the heap grow to four times what is live before it collects, so a long input would peak well above a short one.
 * Collecting sooner costs little. Metrics keep hundreds of systems' histories alive, and get less room still.
 */
export function collectGarbageSooner({ metrics = [] }: { metrics?: readonly string[] | undefined }): void {
  setFlagsFromString(`--heap-growing-percent=${metrics.length > 0 ? 60 : 120}`);
}

/**
 * V8 collects the whole heap for every 64 MB of new buffers, however much is held. Kafka's messages are buffers, and so
 * are histories. This has it wait for a tenth more than is held instead.
 */
export function collectGarbageLessOften(): void {
  setFlagsFromString('--external-memory-accounted-in-global-limit');
  setFlagsFromString('--external-memory-max-growing-factor=1.1');
}

/**
 * Data with the same fields has another shape to V8 when it is parsed, unpacked or merged. Past four shapes, V8 reads
 * every field by a slow search.
 */
export function expectManyShapes(): void {
  setFlagsFromString('--max-valid-polymorphic-map-count=10');
}
