import { InputError, LIMITS } from '@kneepoint/trace';
import { counted } from '@kneepoint/wording';
import { XmlElement, XmlError, parseXml } from '@rgrove/parse-xml';

/** Stored solutions make up most of a file: 20 stations, 5 classes and 100 steps of a what-if take about 70,000. */
const MOST_TAGS = 250_000;

export interface XmlFile {
  root: XmlElement;
  /** "file:line" of an element. */
  placeOf(element: XmlElement): string;
}

/** The parser expands no entity that a document defines, and fetches nothing. */
export function parseXmlFile(file: string, whole: string): XmlFile {
  // The declaration must come first, but text that was pasted often follows a blank line.
  const text = whole.trimStart();
  const placeAt = (offset: number): string =>
    `${file}:${1 + occurrences('\n', whole.slice(0, whole.length - text.length + Math.max(0, offset)))}`;
  if (occurrences('<', text) + occurrences('=', text) / 4 + occurrences('&', text) > MOST_TAGS)
    throw new InputError(`${file}: has over ${counted(MOST_TAGS, 'tag')}; save it without its solutions`);

  const tooDeep = `the XML is nested more than ${LIMITS.nesting} deep`;
  try {
    const { root } = parseXml(text, { includeOffsets: true });
    if (!root) throw new InputError(`${file}: has no XML element`);
    const deepest = findAtDepth(root, LIMITS.nesting + 1);
    if (deepest) throw new InputError(`${placeAt(deepest.start)}: ${tooDeep}`);
    return { root, placeOf: ({ start }) => placeAt(start) };
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(`${file}: ${tooDeep}`);
    if (!(error instanceof XmlError)) throw error;
    const cause = error.message.slice(0, 200).split(/ \(line \d|\n/)[0] ?? '';
    throw new InputError(`${placeAt(error.pos)}: not valid XML: ${cause}`);
  }
}

export function childrenOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  return (parent?.children ?? []).filter(
    (child): child is XmlElement => child instanceof XmlElement && (name === undefined || child.name === name),
  );
}

function findAtDepth(root: XmlElement, depth: number): XmlElement | undefined {
  let level = [root];
  for (let reached = 1; reached < depth && level.length > 0; reached++)
    level = level.flatMap((each) => childrenOf(each));
  return level[0];
}

function occurrences(character: string, text: string): number {
  let count = 0;
  for (let index = text.indexOf(character); index >= 0; index = text.indexOf(character, index + 1)) count++;
  return count;
}
