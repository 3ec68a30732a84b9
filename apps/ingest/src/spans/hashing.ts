/** How Kafka's producers choose a partition for a key. A trace's key is its id in hexadecimal. */

export const HASHINGS = ['fnv-1a', 'murmur2'] as const;
export type Hashing = (typeof HASHINGS)[number];

/** The OpenTelemetry Collector's own. */
export const USUAL_HASHING: Hashing = 'fnv-1a';

const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
const MURMUR_SEED = 0x9747b28c;
const MURMUR_FACTOR = 0x5bd1e995;

/** Only a key in ASCII is sure to go where its producer would put it. */
export function partitionOf(key: string, hashing: Hashing, partitions: number): number {
  return hashing === 'murmur2' ? (murmur2(key) & 0x7fffffff) % partitions : Math.abs(fnv1a(key) % partitions);
}

/** The one that puts most of these traces in the partitions where they were found. */
export function likeliestHashing(found: ReadonlyMap<string, number>, partitions: number): Hashing {
  const matches = (hashing: Hashing): number =>
    [...found].filter(([traceId, partition]) => partitionOf(traceId, hashing, partitions) === partition).length;
  const usual = matches(USUAL_HASHING);
  // A topic that fits neither keeps the usual, so that nothing more need be done if the Collector is told to use it.
  return HASHINGS.find((hashing) => matches(hashing) > Math.max(usual, 0.9 * found.size)) ?? USUAL_HASHING;
}

function fnv1a(key: string): number {
  let hash = FNV_OFFSET | 0;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), FNV_PRIME);
  return hash;
}

/** kafkajs has this too, but in 64-bit objects that would take longer than decoding the span. */
function murmur2(key: string): number {
  let hash = MURMUR_SEED ^ key.length;
  for (let from = 0; from < key.length; from += 4) {
    const to = Math.min(from + 4, key.length);
    let word = 0;
    for (let index = to - 1; index >= from; index--) word = (word << 8) | (key.charCodeAt(index) & 0xff);
    if (to - from < 4) hash = Math.imul(hash ^ word, MURMUR_FACTOR);
    else {
      word = Math.imul(word, MURMUR_FACTOR);
      hash = Math.imul(hash, MURMUR_FACTOR) ^ Math.imul(word ^ (word >>> 24), MURMUR_FACTOR);
    }
  }
  hash = Math.imul(hash ^ (hash >>> 13), MURMUR_FACTOR);
  return hash ^ (hash >>> 15);
}
