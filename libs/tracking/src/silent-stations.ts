/** Notices a station whose events have stopped while the time that it took goes on being spent. */
import { waitingIn } from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { FEWEST_COMPLETIONS, FEWEST_INTERACTIONS, FORGET_AFTER_SECONDS, SILENCE } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import type { WindowSummary } from '@kneepoint/windows';

export interface StationRecord {
  /** Of the latest window in which the stations explained about as much of the waiting as they had before. */
  usual: { name: string; visits: number; share: number }[];
  explained: number;
  seenAt: number;
  silent: string[];
}

export function addToStations(earlier: StationRecord | undefined, window: WindowSummary): StationRecord {
  const { responses, stations, end } = window;
  const waiting = waitingIn(window);
  const known = earlier && earlier.seenAt > end - FORGET_AFTER_SECONDS ? earlier : undefined;
  if (responses.count < FEWEST_INTERACTIONS.toModel || !(waiting > 0)) {
    return known ?? { usual: [], explained: 0, seenAt: end, silent: [] };
  }
  const now = stations.map(({ name, stays, presentTime }) => ({
    name,
    visits: stays.count / responses.count,
    share: presentTime / waiting,
  }));
  // Parallel calls explain more than all of it, and losing one of them loses nothing.
  const explained = Math.min(
    1,
    sum(now, ({ share }) => share),
  );
  const lost = (known?.explained ?? 0) - explained;
  if (!known || lost < SILENCE.hadShare / 2) {
    return { usual: now.filter(({ share }) => share >= SILENCE.hadShare), explained, seenAt: end, silent: [] };
  }

  // A station that is really gone takes its time with it, and nothing is lost.
  const silent = known.usual.filter(({ name, visits, share }) => {
    const visitsNow = findNamed(now, name)?.visits ?? 0;
    const wouldHaveCome = visits * responses.count >= FEWEST_COMPLETIONS;
    return wouldHaveCome && visitsNow < SILENCE.keptVisits * visits && lost >= Math.min(1, share) / 2;
  });
  return { ...known, silent: silent.map(({ name }) => name) };
}
