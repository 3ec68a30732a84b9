/**
 * Counts of times in buckets of equal relative width, as in DDSketch. Every histogram has the same buckets, so merging
 * is addition, and is exact.
 *
 * A histogram is the list of counts from bucket 0, in which a negative entry stands for that many empty buckets (the
 * run-length form of HdrHistogram). The buckets are stored in summaries, so their bounds must never change.
 */
import * as z from 'zod';

/** Each bucket is 2.9% wide. */
const BUCKETS_A_DOUBLING = 24;

/** Bucket 0 holds what is shorter. It is no round number, so that times from a coarse clock do not fall on bounds. */
const SHORTEST_SECONDS = 1.01e-8;

/** The last holds everything over about a month. */
const BUCKETS = 48 * BUCKETS_A_DOUBLING;

export const histogramSchema = z.array(z.int()).refine((entries) => {
  const buckets = entries.reduce((total, entry) => total + widthOf(entry), 0);
  return buckets <= BUCKETS;
}, 'has too many buckets');

export type Histogram = z.infer<typeof histogramSchema>;

/** Times from `from` seconds up to `to`. */
export interface Bucket {
  from: number;
  to: number;
  count: number;
}

export interface ObservedPercentiles {
  p50: number;
  p90: number;
  p95: number;
  p99: number;
}

const BOUNDS = Float64Array.from({ length: BUCKETS + 1 }, (_, index) => lowerBound(index));

/** A double's exponent and next six bits name a cell, which is too narrow to hold two bounds. */
const BITS_BELOW_A_CELL = 14;
const double = new DataView(new ArrayBuffer(8));
const FIRST_CELL = cellOf(SHORTEST_SECONDS);
const LONGEST_SECONDS = lowerBound(BUCKETS - 1);

/** By cell, the bucket of its shortest time. */
const FIRST_BUCKETS = new Int16Array(cellOf(LONGEST_SECONDS) + 2 - FIRST_CELL);
for (let bucket = 1; bucket < BUCKETS; bucket++) {
  const from = cellOf(BOUNDS[bucket] ?? 0) + 1;
  const to = cellOf(BOUNDS[bucket + 1] ?? 0) + 1;
  FIRST_BUCKETS.fill(bucket, from - FIRST_CELL, to - FIRST_CELL);
}

const MOST_LISTED = 500;

/** Shared by every tally, and all zero between them. */
const counts = new Int32Array(BUCKETS);

/** Gathers times one by one. Most tallies get few, and list their buckets; past that many, each bucket has a count. */
export class HistogramTally {
  count = 0;
  private readonly listed: number[] = [];
  private counted: Int32Array | undefined;

  add(seconds: number): void {
    const bucket = bucketOf(seconds);
    this.count++;
    if (this.count <= MOST_LISTED) this.listed.push(bucket);
    else {
      this.counted ??= new Int32Array(BUCKETS);
      this.counted[bucket] = (this.counted[bucket] ?? 0) + 1;
    }
  }

  histogram(): Histogram {
    const { listed, counted } = this;
    if (counted) counts.set(counted);
    let first = counted ? 0 : BUCKETS;
    let end = counted ? BUCKETS : 0;
    for (const bucket of listed) {
      counts[bucket] = (counts[bucket] ?? 0) + 1;
      if (bucket < first) first = bucket;
      if (bucket >= end) end = bucket + 1;
    }
    return takeCounts(first, end);
  }
}

/** Where a merge is made. A list that is pushed to would be copied at every growth. */
const merged: Histogram = Array.from({ length: BUCKETS }, () => 0);

export function mergeHistograms(left: Histogram, right: Histogram): Histogram {
  let length = 0;
  // Each side's next entry, and the bucket at which that begins.
  let leftEntry = 0;
  let leftBucket = 0;
  let rightEntry = 0;
  let rightBucket = 0;
  let next = 0;
  while (leftEntry < left.length || rightEntry < right.length) {
    // In the bulk of a distribution, both sides have every bucket.
    const leftCount = leftBucket === next && leftEntry < left.length ? (left[leftEntry] ?? 0) : 0;
    const rightCount = rightBucket === next && rightEntry < right.length ? (right[rightEntry] ?? 0) : 0;
    if (leftCount > 0 && rightCount > 0) {
      merged[length++] = leftCount + rightCount;
      leftEntry++;
      rightEntry++;
      leftBucket++;
      rightBucket++;
      next++;
      continue;
    }
    const ofLeft = leftEntry < left.length && (rightEntry === right.length || leftBucket <= rightBucket);
    const bucket = ofLeft ? leftBucket : rightBucket;
    const entry = (ofLeft ? left[leftEntry++] : right[rightEntry++]) ?? 0;
    if (ofLeft) leftBucket += widthOf(entry);
    else rightBucket += widthOf(entry);
    if (entry <= 0) continue;
    if (bucket > next) merged[length++] = next - bucket;
    if (bucket < next) merged[length - 1] = (merged[length - 1] ?? 0) + entry;
    else merged[length++] = entry;
    next = bucket + 1;
  }
  return merged.slice(0, length);
}

/** `part` must have been counted in `whole`. */
export function histogramWithout(whole: Histogram, part: Histogram): Histogram {
  addToCounts(whole, 1);
  addToCounts(part, -1);
  return takeCounts(0, BUCKETS);
}

function addToCounts(histogram: Histogram, sign: number): void {
  let index = 0;
  for (const entry of histogram) {
    if (entry > 0) counts[index] = Math.max(0, (counts[index] ?? 0) + sign * entry);
    index += widthOf(entry);
  }
}

/** Those that hold anything, in order. */
export function bucketsOf(histogram: Histogram): Bucket[] {
  const buckets: Bucket[] = [];
  let index = 0;
  for (const entry of histogram) {
    if (entry > 0) buckets.push({ from: BOUNDS[index] ?? 0, to: BOUNDS[index + 1] ?? 0, count: entry });
    index += widthOf(entry);
  }
  return buckets;
}

/**
 * Each is within 3% of the shortest time that so many of those counted did not exceed. Null if there are none.
 *
 * @example percentilesIn(histogram)?.p95 // seconds
 */
export function percentilesIn(histogram: Histogram): ObservedPercentiles | null {
  const total = histogram.reduce((sum, entry) => sum + Math.max(0, entry), 0);
  if (total === 0) return null;
  const timeAt = (percent: number): number => timeOfRank(histogram, Math.ceil((percent * total) / 100));
  return { p50: timeAt(50), p90: timeAt(90), p95: timeAt(95), p99: timeAt(99) };
}

/** The times in a bucket are taken to be evenly spread. */
function timeOfRank(histogram: Histogram, rank: number): number {
  let index = 0;
  let below = 0;
  for (const entry of histogram) {
    if (below + entry >= rank) return index === 0 ? 0 : lowerBound(index + (rank - below - 0.5) / entry);
    below += Math.max(0, entry);
    index += widthOf(entry);
  }
  return lowerBound(index);
}

/** It is looked up, since a logarithm costs several times as much. */
function bucketOf(seconds: number): number {
  if (!(seconds >= SHORTEST_SECONDS)) return 0;
  if (seconds >= LONGEST_SECONDS) return BUCKETS - 1;
  const first = FIRST_BUCKETS[cellOf(seconds) - FIRST_CELL] ?? 0;
  return first + Number(seconds >= (BOUNDS[first + 1] ?? Infinity));
}

function cellOf(seconds: number): number {
  double.setFloat64(0, seconds, true);
  return double.getInt32(4, true) >> BITS_BELOW_A_CELL;
}

function lowerBound(index: number): number {
  return index === 0 ? 0 : SHORTEST_SECONDS * Math.exp((Math.LN2 * (index - 1)) / BUCKETS_A_DOUBLING);
}

/** The buckets that an entry stands for. */
function widthOf(entry: number): number {
  return entry < 0 ? -entry : 1;
}

function takeCounts(first: number, end: number): Histogram {
  const histogram: Histogram = [];
  let next = 0;
  for (let index = first; index < end; index++) {
    const count = counts[index] ?? 0;
    if (count === 0) continue;
    if (index > next) histogram.push(next - index);
    histogram.push(count);
    counts[index] = 0;
    next = index + 1;
  }
  return histogram;
}
