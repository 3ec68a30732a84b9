import type { Fit } from '@kneepoint/estimation';
import type { Note } from '@kneepoint/wording';
import type { Period } from './envelope';

/** All that planning needs to know of a system. It is plain data, so a page can carry it. */
export interface FittedSystem {
  /** At the present load. Null if there can be no model; the first note says why. */
  fit: Fit | null;
  notes: Note[];
  periods: Period[];
  /** The lightest and heaviest loads seen. */
  seen: [number, number] | null;
}
