/** UTF-16 and Windows-1252, as Windows and spreadsheets save text. */
import { isAscii, isUtf8 } from 'node:buffer';
import { peek } from './peek';

/** Text that is all ASCII, as most is, need only be copied. */
export function decodeUtf8(bytes: Buffer): string {
  return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
}

export function decodeText(bytes: Buffer, onLegacyEncoding: () => void): string {
  if (isUtf8(bytes)) return bytes.toString();
  onLegacyEncoding();
  // Outside streaming mode, some Node releases decode this as Latin-1 and lose the euro sign and curly quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

export async function* withoutUtf16(chunks: AsyncGenerator<Buffer>): AsyncGenerator<Buffer> {
  const { head, all } = await peek(chunks, 4);
  const encoding = detectUtf16(head);
  if (!encoding) {
    yield* all;
    return;
  }
  const decoder = new TextDecoder(encoding);
  for await (const chunk of all) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

/** By the byte-order mark, or else by the zero halves of the first two ASCII characters. */
function detectUtf16([first, second, third, fourth]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return 'utf-16be';
  return undefined;
}
