import type { Fit } from '@kneepoint/estimation';
import type { Finding, Note } from '@kneepoint/wording';
import type { Period } from './envelope';

/** All that planning needs to know of a system. It is plain data, so a page can carry it. */
export interface FittedSystem {
  /** At the present load. Null if there can be no model; the first finding says why. */
  fit: Fit | null;
  /** Absent where a program has made this by hand. */
  findings?: Finding[];
  /** Their warnings, each with what it is about. */
  notes: Note[];
  periods: Period[];
  /** The lightest and heaviest loads seen. */
  seen: [lightest: number, heaviest: number] | null;
}
