/** Files that a command writes. */
import { describeFileError } from '@kneepoint/formats';
import { InputError } from '@kneepoint/trace';
import { statSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { print } from './terminal';

export async function save(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error: unknown) => {
    throw describeFileError(error, path);
  });
}

export function refuseToOverwrite(flag: string, path: string | undefined, inputs: readonly string[]): void {
  const identity = path && identityOf(path);
  if (identity && inputs.some((input) => identityOf(input) === identity)) {
    throw new InputError(`${flag} would overwrite the trace ${path}`);
  }
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path);
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Adds a line for each record to a file, as they come. `-` is standard output. */
export async function appendTo<Item>(
  path: string,
  batches: AsyncIterable<Item[]>,
  format: (record: Item) => string,
): Promise<void> {
  const file =
    path === '-'
      ? undefined
      : await open(path, 'a').catch((error: unknown) => Promise.reject(describeFileError(error, path) as Error));
  try {
    for await (const batch of batches) {
      const lines = batch.map(format);
      await (file ? file.appendFile(lines.map((line) => `${line}\n`).join('')) : print(lines));
    }
  } finally {
    await file?.close();
  }
}
