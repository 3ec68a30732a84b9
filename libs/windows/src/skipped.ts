import { NEGLIGIBLE_SHARE } from '@kneepoint/priors';
import { finding, type Finding } from '@kneepoint/wording';
import * as z from 'zod';

/** What could not be counted in full while a window was open. */
export const skippedSchema = z.object({
  /** Records that were not events. */
  malformed: z.int().min(0),
  /** Events that ended in a window already closed. */
  late: z.int().min(0),
  /** Stays and think times that began in a window already closed: counted, but without that part of their time. */
  clipped: z.int().min(0),
  /** Stays across so many windows, or so far ahead of the rest, that a timestamp must be wrong. */
  wild: z.int().min(0),
  /** Repeats of an event already counted. */
  duplicate: z.int().min(0),
  /** Events past a limit on stations, jobs or events held. Absent if there were none. */
  excess: z.int().min(0).optional(),
});

export type Skipped = z.infer<typeof skippedSchema>;

export function noneSkipped(): Skipped {
  return { malformed: 0, late: 0, clipped: 0, wild: 0, duplicate: 0 };
}

export function addSkipped(left: Skipped, right: Skipped): Skipped {
  const overLimit = (left.excess ?? 0) + (right.excess ?? 0);
  return {
    malformed: left.malformed + right.malformed,
    late: left.late + right.late,
    clipped: left.clipped + right.clipped,
    wild: left.wild + right.wild,
    duplicate: left.duplicate + right.duplicate,
    ...(overLimit > 0 && { excess: overLimit }),
  };
}

const CODES = [
  ['malformed', 'malformed-records'],
  ['late', 'late-events'],
  ['clipped', 'clipped-stays'],
  ['wild', 'wild-times'],
  ['duplicate', 'repeated-events'],
  ['excess', 'events-over-limit'],
] as const;

/** One finding for each count that is not zero. Given the events `kept`, it marks those that cost next to nothing. */
export function skippedFindings(skipped: Skipped, kept = 0): Finding[] {
  return CODES.flatMap(([field, code]) => {
    const count = skipped[field] ?? 0;
    if (count === 0) return [];
    const lost = field === 'duplicate' ? 0 : count;
    const isSlight = lost < NEGLIGIBLE_SHARE * kept;
    return [finding(code, isSlight ? { count, isSlight } : { count })];
  });
}
