/** Packed records as one run of bytes: a heading and the texts, each in JSON after its length, and then the numbers. */
import { COUNT_BYTES, type Packed } from './packer';

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function messageOfPacked(heading: unknown, { texts, numbers }: Packed): Uint8Array {
  return joinSections([encodeJson(heading), encodeJson(texts)], numbers);
}

/** It costs nothing for the records. */
export function headingOf(message: Uint8Array): unknown {
  return decodeJson(firstSection(message).section);
}

export function packedOfMessage(message: Uint8Array): Packed {
  const { section, rest } = firstSection(firstSection(message).rest);
  return { texts: decodeJson(section) as string[], numbers: rest };
}

/** Each section goes after its length, and the rest as it is. */
export function joinSections(sections: readonly Uint8Array[], rest: Uint8Array = new Uint8Array()): Uint8Array {
  const joined = new Uint8Array(sections.reduce((sum, { length }) => sum + COUNT_BYTES + length, rest.length));
  const view = new DataView(joined.buffer);
  let position = 0;
  for (const section of sections) {
    view.setUint32(position, section.length, true);
    joined.set(section, position + COUNT_BYTES);
    position += COUNT_BYTES + section.length;
  }
  joined.set(rest, position);
  return joined;
}

/** Of bytes that are nothing but sections. */
export function splitSections(bytes: Uint8Array): Uint8Array[] {
  const sections: Uint8Array[] = [];
  let rest = bytes;
  while (rest.length > 0) {
    const first = firstSection(rest);
    sections.push(first.section);
    rest = first.rest;
  }
  return sections;
}

function firstSection(bytes: Uint8Array): { section: Uint8Array; rest: Uint8Array } {
  const end = COUNT_BYTES + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  return { section: bytes.subarray(COUNT_BYTES, end), rest: bytes.subarray(end) };
}

function encodeJson(value: unknown): Uint8Array {
  return encoder.encode(JSON.stringify(value));
}

function decodeJson(bytes: Uint8Array): unknown {
  return JSON.parse(decoder.decode(bytes));
}
