import { InputError } from '@kneepoint/trace';
import { counted } from '@kneepoint/wording';
import {
  findNodeAtLocation,
  parseTree,
  printParseErrorCode,
  visit,
  type Node,
  type ParseErrorCode,
} from 'jsonc-parser';
import { displayName } from './file-errors';
import { countJsonValues } from './json-values';
import { readText } from './read-text';

/** The transitions among a thousand stations are a million. */
const MOST_VALUES = 1_200_000;

export interface JsonFile {
  value: unknown;
  /** "file:line" of the value at a path, or of the nearest enclosing one that exists. */
  placeOf(path: readonly (string | number)[]): string;
}

/** Reads a JSON file that people edit by hand, so comments and trailing commas are allowed. */
export async function readJsonFile(path: string): Promise<JsonFile> {
  return parseJsonFile(displayName(path), await readText(path));
}

export function parseJsonFile(file: string, whole: string): JsonFile {
  const text = whole.trimEnd();
  if (countJsonValues(Buffer.from(text), MOST_VALUES) > MOST_VALUES)
    throw new InputError(`${file}: has over ${counted(MOST_VALUES, 'value')}`);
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
    // The parser would go on past a fault, and gather millions from a file that is not JSON at all.
    const onError = (error: ParseErrorCode, offset: number): never => {
      throw new InputError(`${placeAt(offset)}: not valid JSON: ${inWords(error)}`);
    };
    visit(text, { onError }, { allowTrailingComma: true });
    const root = parseTree(text, [], { allowTrailingComma: true });
    const placeOf = (steps: readonly (string | number)[]): string => {
      const node = root && findNodeAtLocation(root, [...steps]);
      return node || steps.length === 0 ? placeAt(node?.offset ?? 0) : placeOf(steps.slice(0, -1));
    };
    return { value: toValue(root), placeOf };
  } catch (error) {
    throw error instanceof RangeError ? new InputError(`${file}: is nested too deeply`) : error;
  }
}

function inWords(error: ParseErrorCode): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}
