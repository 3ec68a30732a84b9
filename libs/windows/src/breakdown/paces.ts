/**
 * How quickly requests were served, from moment to moment. A window's means hide a stall, so time is cut into slices,
 * and slices of like pace are summed together. A slice's pace is its waiting time over its completions, which by
 * Little's law is about the response time then.
 */
import * as z from 'zod';
import type { EventId, HeldEvents } from '../held-events';
import { overlap, type Span } from '../span';

/** Slices are aligned to multiples of this, so that windows merge to the same sums. It is stored, and must not change. */
export const SLICE_SECONDS = 5;

const GRADES_A_DOUBLING = 2;

/** The grade of a slice in which nobody waited: a microsecond. */
const QUICKEST_GRADE = -40;

/** A span longer than this many slices, such as a sparse trace of months, gets wider ones. */
const MOST_SLICES = 200_000;

const seconds = z.number().min(0);

/** Rows of [grade of pace, seconds, completions, seconds that requests spent waiting]. */
export const pacesSchema = z.array(z.tuple([z.int(), seconds, z.int().min(0), seconds]));

export type Paces = z.infer<typeof pacesSchema>;

/** In seconds. */
export function paceOfGrade(grade: number): number {
  return 2 ** (grade / GRADES_A_DOUBLING);
}

/** `interactions` are those that began before the span's end. A completion counts if it is before `until`. */
export function measurePaces(held: HeldEvents, interactions: readonly EventId[], span: Span, until: number): Paces {
  if (!(span.to >= span.from)) return [];
  const width = SLICE_SECONDS * Math.max(1, Math.ceil((span.to - span.from) / SLICE_SECONDS / MOST_SLICES));
  const origin = Math.floor(span.from / width) * width;
  const count = Math.max(1, Math.ceil((span.to - origin) / width));
  const sliceOf = (time: number): number => Math.max(0, Math.min(count - 1, Math.floor((time - origin) / width)));
  const slices = Array.from({ length: count }, (_, index) => ({
    from: Math.max(span.from, origin + index * width),
    to: Math.min(span.to, origin + (index + 1) * width),
    completions: 0,
    waiting: 0,
    /** The change, from the slice before, in the requests that wait right through. */
    passing: 0,
  }));

  for (const id of interactions) {
    const arrive = held.arrive(id);
    const end = held.end(id);
    const first = slices[sliceOf(arrive)];
    const last = slices[sliceOf(end)];
    if (!first || !last) continue;
    if (end < until) last.completions++;
    first.waiting += overlap(arrive, end, first);
    if (last === first) continue;
    last.waiting += overlap(arrive, end, last);
    const second = slices[sliceOf(arrive) + 1] ?? last;
    second.passing++;
    last.passing--;
  }

  const rows = new Map<number, Paces[number]>();
  let passing = 0;
  for (const slice of slices) {
    passing += slice.passing;
    const length = slice.to - slice.from;
    const waiting = slice.waiting + passing * length;
    const grade = gradeOf(waiting / (slice.completions + 1));
    const [, earlierSeconds, earlierCompletions, earlierWaiting] = rows.get(grade) ?? [grade, 0, 0, 0];
    rows.set(grade, [grade, earlierSeconds + length, earlierCompletions + slice.completions, earlierWaiting + waiting]);
  }
  return [...rows.values()].sort(([left], [right]) => left - right);
}

function gradeOf(pace: number): number {
  // The offset keeps the round times of a coarse clock off the bounds. Adding 0 turns -0 into 0.
  return Math.max(QUICKEST_GRADE, Math.floor(GRADES_A_DOUBLING * Math.log2(pace) + 0.01)) + 0;
}
