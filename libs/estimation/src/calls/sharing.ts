/** Services whose stays lengthen while another has work, as they do on one host. Spans cannot say what is shared. */
import { BEYOND_CHANCE, SHARING } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { OUTSIDE } from '@kneepoint/trace';
import type { Calls } from '@kneepoint/windows';

export interface SharedGroup {
  stations: string[];
  /** The time in which any of them was busy, over the sum of each one's. */
  together: number;
}

/** How much the other's jobs slow a station's stays: 1 if they take equal shares of one processor throughout. */
export interface Effect {
  station: string;
  other: string;
  slope: number;
  error: number;
  busy: number;
  bothBusy: number;
}

export function effectsAmong({ neighbours }: Calls, stations: ReadonlySet<string>): Effect[] {
  return neighbours
    .filter(([station, other]) => stations.has(station) && stations.has(other))
    .map(([station, other, stays, xx, xy, yy, busy, bothBusy]) => {
      const isMeasured = xx > 0 && stays > 0;
      const error = isMeasured ? Math.sqrt(yy / stays / xx) : Infinity;
      return { station, other, slope: isMeasured ? xy / xx : 0, error, busy, bothBusy };
    });
}

export function findSharing(effects: readonly Effect[]): SharedGroup[] {
  let groups: string[][] = [];
  for (const effect of effects) {
    const { station, other } = effect;
    // Either sign of sharing needs this much, and most pairs lack it.
    if (!(effect.slope > Math.min(SHARING.slope, SHARING.alone))) continue;
    const reverse = reverseOf(effect, effects);
    if (!reverse || !isMutual(effect, reverse)) continue;
    const joined = groups.filter((group) => group.includes(station) || group.includes(other));
    groups = [...groups.filter((group) => !joined.includes(group)), [...new Set([...joined.flat(), station, other])]];
  }
  return groups.map((stations) => groupOf(stations, effects));
}

/** A station, with those that may be slowing it and being slowed by it. */
export function possibleSharing(
  station: string,
  effects: readonly Effect[],
  hosts: ReadonlyMap<string, string | undefined>,
): SharedGroup {
  const host = hosts.get(station);
  const others = effects.filter((effect) => {
    const theirs = hosts.get(effect.other);
    const isElsewhere = [host, theirs].includes(OUTSIDE) || (host !== undefined && (theirs ?? host) !== host);
    return effect.station === station && !isElsewhere && mayBeSlowed(effect) && mayBeSlowed(reverseOf(effect, effects));
  });
  return groupOf([station, ...others.map(({ other }) => other)], effects);
}

/** The stations whose jobs plainly lengthen this one's stays, as a busy caller lengthens the calls that it times. */
export function slowersOf(station: string, effects: readonly Effect[]): string[] {
  return effects.flatMap((each) =>
    each.station === station && isPlain(each, BEYOND_CHANCE.repeatedly) ? each.other : [],
  );
}

function isPlain({ slope, error }: Effect, margin: number): boolean {
  return slope > SHARING.slope && slope > margin * error;
}

function groupOf(stations: string[], effects: readonly Effect[]): SharedGroup {
  const within = effects.filter(({ station, other }) => stations.includes(station) && stations.includes(other));
  const busy = stations.map((name) => Math.max(0, ...within.map((each) => (each.station === name ? each.busy : 0))));
  const total = sum(busy, Number);
  const anyBusy = Math.max(total - sum(within, ({ bothBusy }) => bothBusy) / 2, ...busy);
  return { stations: stations.toSorted(), together: anyBusy / total || 1 };
}

function reverseOf({ station, other }: Effect, effects: readonly Effect[]): Effect | undefined {
  return effects.find((each) => each.station === other && each.other === station);
}

/** It must lean that way, or every short window would be doubted for want of evidence. */
function mayBeSlowed(effect: Effect | undefined): boolean {
  return effect !== undefined && effect.slope > 0 && effect.slope + 2 * effect.error > SHARING.least;
}

/** Each plainly slows the other; or one does so strongly, and nothing denies the reverse. */
function isMutual(effect: Effect, reverse: Effect): boolean {
  if (isPlain(effect, BEYOND_CHANCE.once) && isPlain(reverse, BEYOND_CHANCE.toModelApart)) return true;
  const isStrong = effect.slope > SHARING.alone && isPlain(effect, BEYOND_CHANCE.repeatedly);
  return isStrong && mayBeSlowed(reverse);
}
