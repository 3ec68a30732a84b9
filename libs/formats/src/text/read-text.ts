import { InputError } from '@kneepoint/trace';
import { displayName } from './file-errors';
import { readLines } from './read-lines';

const LARGEST_MEGABYTES = 32;

/** The whole of a model file or a file of settings. */
export async function readText(path: string): Promise<string> {
  let text = '';
  for await (const lines of readLines(path)) {
    text += `${lines.join('\n')}\n`;
    if (text.length > LARGEST_MEGABYTES * 2 ** 20)
      throw new InputError(`${displayName(path)}: is over ${LARGEST_MEGABYTES} MB`);
  }
  return text;
}
