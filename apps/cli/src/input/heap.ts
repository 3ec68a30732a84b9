/**
 * V8 lets the heap grow to four times what is live before it collects. Hundreds of systems' histories keep enough alive
 * for that to be most of the process's memory, and collecting sooner costs little.
 */
export async function collectGarbageSooner(): Promise<void> {
  // Loaded only now, or every command would wait for it as it starts.
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--heap-growing-percent=60');
}
