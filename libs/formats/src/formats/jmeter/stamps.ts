import { STAMPED_AT_END } from '@kneepoint/priors';
import type { Sample } from './sample';

/** Less overlap than this many milliseconds is the clock's. */
const SLACK = 1;

/**
 * Whether `start` really holds each sample's end, as it does without `sampleresult.timestamp.start=true`. A thread
 * makes one request at a time, so the wrong reading shows as overlaps that the right one does not have.
 */
export function areStampedAtEnd(samples: readonly Sample[]): boolean {
  const latest = new Map<string, Sample>();
  let ifStarts = 0;
  let ifEnds = 0;
  const plain = samples.filter(({ idle, label }) => idle === undefined && !/-\d+$/.test(label));
  for (const sample of plain.sort((left, right) => left.start - right.start)) {
    const before = latest.get(sample.thread);
    latest.set(sample.thread, sample);
    // Where two share a stamp and one took no time, either reading puts them one after the other.
    if (!before || (before.start === sample.start && Math.min(before.elapsed, sample.elapsed) === 0)) continue;
    if (sample.start - before.start < before.elapsed - SLACK) ifStarts++;
    if (sample.start - before.start < sample.elapsed - SLACK) ifEnds++;
  }
  return ifStarts >= STAMPED_AT_END.fewestOverlaps && ifEnds < STAMPED_AT_END.shareLeft * ifStarts;
}
