/**
 * OpenTelemetry's ratio samplers mostly leave no mark on a span. But each keeps a trace only if some hash of its random
 * id is below the ratio, so the ids that remain fill that part of the range and no more.
 */
import { UNMARKED_SAMPLING } from '@kneepoint/priors';

const fractionAt = (id: string, from: number): number => Number.parseInt(id.slice(from, from + 8), 16) / 2 ** 32;
const magnitude = (fraction: number): number => 2 * Math.min(fraction, 1 - fraction);

/** From 0 to 1, as the tracers of Go and Python, Java, .NET and JavaScript compute it. */
const HASHES: ((id: string) => number)[] = [
  (id) => fractionAt(id, 16),
  (id) => magnitude(fractionAt(id, 16)),
  (id) => magnitude(fractionAt(id, 0)),
  (id) => ([0, 8, 16, 24].reduce((mixed, from) => mixed ^ (fractionAt(id, from) * 2 ** 32), 0) >>> 0) / 2 ** 32,
];

export class IdSpread {
  private count = 0;
  private readonly spreads = HASHES.map((hash) => ({ hash, largest: 0, sum: 0 }));

  add(traceId: string): void {
    if (!/^(?!0{16})[\da-f]{32}$/.test(traceId)) return;
    this.count++;
    for (const spread of this.spreads) {
      const value = spread.hash(traceId);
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
