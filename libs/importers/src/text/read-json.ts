import { InputError } from '@kneepoint/trace';
import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { displayName } from './read-bytes';
import { readLines } from './read-lines';

const LARGEST_MEGABYTES = 32;

export interface JsonFile {
  value: unknown;
  /** "file:line" of the value at a path, or of the nearest enclosing one that exists. */
  placeOf(path: readonly (string | number)[]): string;
}

/** Reads a JSON file that people edit by hand, so comments and trailing commas are allowed. */
export async function readJsonFile(path: string): Promise<JsonFile> {
  const file = displayName(path);
  let text = '';
  for await (const lines of readLines(path)) {
    text += `${lines.join('\n')}\n`;
    if (text.length > LARGEST_MEGABYTES * 2 ** 20) throw new InputError(`${file}: is over ${LARGEST_MEGABYTES} MB`);
  }
  text = text.trimEnd();
  if (text === '') throw new InputError(`${file}: the file is empty`);
  const placeAt = (offset: number): string => `${file}:${text.slice(0, offset).split('\n').length}`;

  const toValue = (node: Node | undefined): unknown => {
    if (node?.type === 'array') return node.children?.map(toValue);
    if (node?.type !== 'object') return node?.value;
    const fields = new Map<unknown, unknown>();
    for (const { offset, children: [key, value] = [] } of node.children ?? []) {
      // JSON.parse would keep the last one without a word.
      if (fields.has(key?.value))
        throw new InputError(`${placeAt(offset)}: ${JSON.stringify(key?.value)} is given twice`);
      fields.set(key?.value, toValue(value));
    }
    return Object.fromEntries(fields);
  };

  try {
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true });
    const [error] = errors;
    if (error) throw new InputError(`${placeAt(error.offset)}: not valid JSON: ${inWords(error)}`);
    const placeOf = (steps: readonly (string | number)[]): string => {
      const node = root && findNodeAtLocation(root, [...steps]);
      return node || steps.length === 0 ? placeAt(node?.offset ?? 0) : placeOf(steps.slice(0, -1));
    };
    return { value: toValue(root), placeOf };
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`${file}: is nested too deeply`) : error;
  }
}

function inWords({ error }: ParseError): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}
