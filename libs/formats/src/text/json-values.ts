/** A JSON value takes as little as two bytes, but a hundred once parsed, so a limit on size alone bounds no memory. */
const SEPARATORS = Buffer.from('{[,');

/** No fewer than the values in this part of some JSON, counted no further than just past `most`. */
export function countJsonValues(bytes: Buffer, most: number): number {
  let count = 0;
  for (const separator of SEPARATORS) {
    for (let at = bytes.indexOf(separator); at >= 0 && count <= most; at = bytes.indexOf(separator, at + 1)) count++;
  }
  return count;
}
