import snappy from 'snappyjs';

/** Java's producers cut the content into blocks, after this mark and two version numbers. Others send one block. */
const XERIAL_MARK = '\x82SNAPPY\0';
const XERIAL_HEADER_BYTES = 16;
const LENGTH_BYTES = 4;

export function decompressSnappy(bytes: Buffer, largest: number): Buffer | undefined {
  const blocks = blocksOf(bytes);
  const size = blocks.reduce((sum, block) => sum + declaredSize(block), 0);
  if (size > largest) return undefined;
  return Buffer.concat(blocks.map((block) => snappy.uncompress(block, largest)));
}

function blocksOf(bytes: Buffer): Buffer[] {
  if (bytes.toString('latin1', 0, XERIAL_MARK.length) !== XERIAL_MARK) return [bytes];
  const blocks: Buffer[] = [];
  for (let at = XERIAL_HEADER_BYTES; at < bytes.length;) {
    const start = at + LENGTH_BYTES;
    at = start + bytes.readUInt32BE(at);
    blocks.push(bytes.subarray(start, at));
  }
  return blocks;
}

/** A block begins with its content's size, seven bits to a byte. The decoder makes no more than that. */
function declaredSize(block: Buffer): number {
  let size = 0;
  for (let index = 0; ; index++) {
    const byte = block.readUInt8(index);
    size += (byte & 0x7f) * 2 ** (7 * index);
    if (byte < 0x80) return size;
  }
}
