/** Files that a command writes. */
import { describeFileError } from '@kneepoint/formats';
import { InputError } from '@kneepoint/trace';
import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';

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
