/** Setting one source's clock by another's. */
import { sampleCorrelation } from 'simple-statistics';
import { overlapOf, type Period } from './series/curve';

const AN_HOUR = 3600;
/** The zones that are not a whole number of hours from UTC. */
const ODD_ZONES = [-9.5, -3.5, -2.5, 3.5, 4.5, 5.5, 5.75, 6.5, 8.75, 9.5, 10.5, 12.75, 13.75];
const ZONE_OFFSETS = [...Array.from({ length: 27 }, (_, index) => index - 12), ...ODD_ZONES].map(
  (hours) => hours * AN_HOUR,
);
const LEAST_SHARE_OVERLAPPING = 0.75;

/** Clocks that nothing keeps right drift by minutes. */
const LONGEST_LAG = 600;
const MOST_LAGS_EACH_WAY = 40;
/** With fewer periods, or a looser match, some lag would fit by chance. */
const LEAST_PROBES = 16;
const LEAST_CORRELATION = 0.9;
/** A lag is believed only if it leaves this share of what was unexplained without it, or less. */
const MOST_LEFT_UNEXPLAINED = 0.25;

/** A load that one clock saw. */
export interface Probe extends Period {
  load: number;
}

/** The offsets from UTC, in seconds, under which most of the shorter range lies within the other. */
export function zonesThatFit(local: Period, reference: Period): number[] {
  const shorter = Math.min(local.to - local.from, reference.to - reference.from);
  return ZONE_OFFSETS.filter((offset) => {
    const overlap = overlapOf({ from: local.from - offset, to: local.to - offset }, reference);
    return overlap > 0 && overlap >= LEAST_SHARE_OVERLAPPING * shorter;
  });
}

/**
 * Of some lags, the one at which another clock's load rises and falls with the probes', if it does so beyond doubt and
 * far better than with none. A steady load shows no lag, and is not harmed by one either.
 */
export function bestLag(
  probes: readonly Probe[],
  loadIn: (period: Period) => number | undefined,
  lags: readonly number[],
): number | undefined {
  const matchAt = (lag: number): number => {
    const own: number[] = [];
    const other: number[] = [];
    for (const { from, to, load } of probes) {
      const seen = loadIn({ from: from + lag, to: to + lag });
      if (seen === undefined) continue;
      own.push(load);
      other.push(seen);
    }
    const isEnough = own.length >= Math.max(LEAST_PROBES, probes.length / 2);
    return (isEnough && Math.max(0, sampleCorrelation(own, other))) || 0;
  };
  const unlagged = probes.length < LEAST_PROBES ? 1 : matchAt(0);
  if (unlagged >= LEAST_CORRELATION) return lags.includes(0) && probes.length >= LEAST_PROBES ? 0 : undefined;
  let best = { lag: 0, match: unlagged };
  for (const lag of lags) {
    const match = matchAt(lag);
    if (match > best.match) best = { lag, match };
  }
  const isClear = 1 - best.match ** 2 <= MOST_LEFT_UNEXPLAINED * (1 - unlagged ** 2);
  return best.match >= LEAST_CORRELATION && isClear ? best.lag : undefined;
}

/** The lags worth trying for samples so many seconds apart, the shortest first. */
export function driftsFor(step: number): number[] {
  const count = Math.min(MOST_LAGS_EACH_WAY, Math.floor(LONGEST_LAG / step));
  return Array.from({ length: count }, (_, index) => (index + 1) * step).flatMap((lag) => [lag, -lag]);
}
