/** A document that is parsed whole, told to a listener just as the splitter would tell it. */
import { LIMITS } from '@kneepoint/trace';
import { isUtf8 } from 'node:buffer';
import { CARRIAGE_RETURN, LINE_FEED } from './ascii';
import { decodeUtf8 } from './encodings';
import type { JsonListener } from './json-splitter';

/** Nothing unless the line is one object or list, of which the splitter would have nothing to report. */
export function parseSoundLine(line: Buffer): object | undefined {
  const carriageReturn = line.indexOf(CARRIAGE_RETURN);
  const isOneLine = carriageReturn < 0 || line[carriageReturn + 1] === LINE_FEED;
  if (!isOneLine || !isUtf8(line)) return undefined;
  try {
    const value: unknown = JSON.parse(decodeUtf8(line));
    return isContainer(value) && fitsIn(LIMITS.nesting, value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function tellDocument(document: object, listener: JsonListener, line: number): void {
  const path: string[] = [];
  const tell = (key: string, value: unknown): void => {
    if (!isContainer(value)) return;
    path.push(key);
    if (listener.isRecord(path)) listener.record(value, path, line);
    else {
      if (Array.isArray(value)) for (const item of value) tell('', item);
      else for (const name in value) tell(name, value[name]);
      listener.leave(path);
    }
    path.pop();
  };
  tell('', document);
}

function isContainer(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function fitsIn(levels: number, container: Record<string, unknown>): boolean {
  if (levels === 0) return false;
  if (Array.isArray(container)) {
    for (const item of container) if (isContainer(item) && !fitsIn(levels - 1, item)) return false;
    return true;
  }
  for (const name in container) {
    const value = container[name];
    if (isContainer(value) && !fitsIn(levels - 1, value)) return false;
  }
  return true;
}
