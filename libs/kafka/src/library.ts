import type kafkajs from 'kafkajs';

export type Library = typeof kafkajs;

/** kafkajs is bundled apart and loaded only when wanted, so that the commands that read files start sooner. */
export async function loadLibrary(): Promise<Library> {
  const { library } = await import('./mended/kafkajs');
  return library;
}
