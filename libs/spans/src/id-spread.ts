/**
 * OpenTelemetry's ratio samplers mostly leave no mark on a span. But each keeps a trace only if some hash of its random
 * id is below the ratio, so the ids that remain fill that part of the range and no more.
 */
import { UNMARKED_SAMPLING } from '@kneepoint/priors';

const WORD = 2 ** 32;
const WORD_DIGITS = 8;

/** Each digit's value, by its character's code. */
const DIGITS = new Float64Array(128).fill(NaN);
for (let value = 0; value < 16; value++) DIGITS[value.toString(16).charCodeAt(0)] = value;

/** A trace id as four numbers of 32 bits. */
interface Words {
  first: number;
  second: number;
  third: number;
  fourth: number;
}

const magnitude = (fraction: number): number => 2 * Math.min(fraction, 1 - fraction);

/** From 0 to 1, as the tracers of Go and Python, Java, .NET and JavaScript compute it. */
const HASHES: ((id: Words) => number)[] = [
  ({ third }) => third / WORD,
  ({ third }) => magnitude(third / WORD),
  ({ first }) => magnitude(first / WORD),
  ({ first, second, third, fourth }) => ((first ^ second ^ third ^ fourth) >>> 0) / WORD,
];

/** Nothing unless it has all 128 bits, in hexadecimal. */
function wordsOf(id: string): Words | undefined {
  if (id.length !== 4 * WORD_DIGITS) return undefined;
  const first = wordOf(id, 0);
  const second = wordOf(id, 1);
  const third = wordOf(id, 2);
  const fourth = wordOf(id, 3);
  const isWhole = first + second > 0 && third + fourth >= 0;
  return isWhole ? { first, second, third, fourth } : undefined;
}

/** NaN if any of its characters is not a digit. */
function wordOf(id: string, place: number): number {
  let word = 0;
  for (let index = WORD_DIGITS * place; index < WORD_DIGITS * (place + 1); index++)
    word = 16 * word + (DIGITS[id.charCodeAt(index)] ?? NaN);
  return word;
}

export class IdSpread {
  private count = 0;
  private readonly spreads = HASHES.map((hash) => ({ hash, largest: 0, sum: 0 }));

  add(traceId: string): void {
    const words = wordsOf(traceId);
    if (!words) return;
    this.count++;
    for (const spread of this.spreads) {
      const value = spread.hash(words);
      spread.largest = Math.max(spread.largest, value);
      spread.sum += value;
    }
  }

  get isConclusive(): boolean {
    return this.count >= UNMARKED_SAMPLING.idsToConclude;
  }

  /** The share of traces that seem to have been kept, if not all. */
  get share(): number | undefined {
    const { fewestIds, unevenness, smallestShare, byChance } = UNMARKED_SAMPLING;
    if (this.count < fewestIds) return undefined;
    const shares = this.spreads
      // An id that holds a time or a version has a narrow range too, but does not fill it evenly from zero.
      .filter(({ largest, sum }) => Math.abs(sum / this.count / largest - 0.5) < unevenness)
      .map(({ largest }) => largest)
      .filter((largest) => largest > smallestShare && largest ** this.count < byChance);
    return shares.length > 0 ? Math.min(...shares) : undefined;
  }
}
