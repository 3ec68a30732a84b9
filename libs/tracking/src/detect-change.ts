/** Tells a changed system, such as after a release or a resize, from the same system under another load. */
import {
  anchorOf,
  anchored,
  countServers,
  demandError,
  hasStarts,
  isSampled,
  meanStretch,
  workDone,
  type Observation,
  type ResourceObservation,
  type StationTraits,
} from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { BEYOND_CHANCE, FEWEST_INTERACTIONS, NEAR_BOTTLENECK, NOTABLE_DEMAND_CHANGE } from '@kneepoint/priors';
import type { SystemChange } from '@kneepoint/wording';
import { changeOfCounted } from './counted-change';

/** A resource, and the whole of which it was a part. */
interface Seen {
  resource: ResourceObservation;
  observation: Observation;
}

interface Pair {
  traits: StationTraits;
  servers: number;
  then: Seen;
  now: Seen;
}

export function detectChange(
  before: Observation,
  known: readonly StationTraits[],
  after: Observation,
): SystemChange | undefined {
  if (after.interactions < FEWEST_INTERACTIONS.toModel) return undefined;
  if (isSampled(before) && !isSampled(after)) return { change: 'sampling' };
  if (before.interactions < FEWEST_INTERACTIONS.toModel) return undefined;
  const pairs = known.flatMap((traits): Pair[] => {
    const then = seenIn(before, traits.name);
    const now = seenIn(after, traits.name);
    const { servers } = traits;
    return then && now && servers !== 'infinite' ? [{ traits, servers, then, now }] : [];
  });
  const loadOf = ({ then, now, servers }: Pair): number =>
    Math.max(demandOf(then, servers), demandOf(now, servers)) / servers;
  const top = Math.max(...pairs.map(loadOf));

  for (const pair of pairs) {
    // Only a station near the bottleneck can make the history misleading.
    if (loadOf(pair) < NEAR_BOTTLENECK * top) continue;
    const isMetered = pair.now.resource.meter !== undefined;
    const change = isMetered
      ? changeOfCounted(pair.traits, before, after)
      : (changeOfServers(pair) ?? changeOfDemand(pair));
    if (change) return change;
  }
  return undefined;
}

function seenIn(observation: Observation, station: string): Seen | undefined {
  const resource = findNamed(observation.resources, station);
  return resource && { resource, observation };
}

function demandOf({ resource, observation }: Seen, servers: number): number {
  return workDone(resource, servers) / observation.interactions;
}

function changeOfServers({ traits, servers, now: { resource, observation } }: Pair): SystemChange | undefined {
  if (traits.basis !== 'observed' || !resource.stays || !hasStarts(resource.stays)) return undefined;
  const own = countServers(resource, observation.duration);
  if (own.basis !== 'observed' || own.servers === servers) return undefined;
  return { change: 'servers', station: traits.name, before: servers, after: own.servers };
}

function changeOfDemand({ traits, servers, then, now }: Pair): SystemChange | undefined {
  // Busy time from whole stays rests on a number of servers that may yet grow.
  const { stays } = now.resource;
  if (traits.basis === 'atLeast' && stays && !hasStarts(stays)) return undefined;

  // A slope still in doubt may explain the difference, so the kindest one is taken.
  const { shape } = traits;
  const shifts = (shape?.slopeRange ?? [0]).map((slope) => {
    const alone = (seen: Seen): number => {
      const curve = shape && anchored({ ...shape, slope }, anchorOf(seen.resource, seen.observation, servers));
      return demandOf(seen, servers) / (curve ? meanStretch(curve) : 1);
    };
    return Math.log(alone(now) / alone(then));
  });
  const shift = shifts.reduce(nearestToZero);

  // A window that is light by chance also understates its own error, so the history's is scaled to it.
  const usual = demandError(then.resource, then.observation, servers);
  const scaled = usual * Math.sqrt(then.observation.interactions / now.observation.interactions);
  const noise = Math.hypot(usual, Math.max(demandError(now.resource, now.observation, servers), scaled));
  const isNotable = Math.abs(shift) > Math.max(NOTABLE_DEMAND_CHANGE, BEYOND_CHANCE.repeatedly * noise);
  return isNotable ? { change: 'demand', station: traits.name, shift } : undefined;
}

/** Of all the values between the two. */
function nearestToZero(left: number, right: number): number {
  if (left * right < 0) return 0;
  return Math.abs(right) < Math.abs(left) ? right : left;
}
