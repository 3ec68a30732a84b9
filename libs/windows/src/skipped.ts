import { counted } from '@kneepoint/wording';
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
  const excess = (left.excess ?? 0) + (right.excess ?? 0);
  return {
    malformed: left.malformed + right.malformed,
    late: left.late + right.late,
    clipped: left.clipped + right.clipped,
    wild: left.wild + right.wild,
    duplicate: left.duplicate + right.duplicate,
    ...(excess > 0 && { excess }),
  };
}

/** One sentence for each count that is not zero. */
export function describeSkipped({ malformed, late, clipped, wild, duplicate, excess = 0 }: Skipped): string[] {
  return [
    malformed > 0 && `Skipped ${counted(malformed, 'malformed record')}.`,
    late > 0 &&
      `Skipped ${counted(late, 'late event')} whose window had closed; raise --lateness, or replay an archive with --order any.`,
    clipped > 0 &&
      `Cut short ${counted(clipped, 'stay or think time', 'stays or think times')} that began in a closed window, ` +
        'which therefore shows too little load; raise --lateness.',
    wild > 0 && `Skipped ${counted(wild, 'event')} far ahead of the rest, or impossibly long; check the timestamps.`,
    duplicate > 0 && `Skipped ${counted(duplicate, 'repeated event')}.`,
    excess > 0 &&
      `Skipped ${counted(excess, 'event')} past the limits on stations, jobs or events held, so load is missing.`,
  ].filter((sentence) => sentence !== false);
}
