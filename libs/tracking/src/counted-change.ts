/** Change detection for resources that counters measure. */
import {
  anchorOf,
  anchored,
  demandShifts,
  extentOf,
  isCounted,
  meanStretch,
  meterError,
  reserveOf,
  type Observation,
  type StationTraits,
} from '@kneepoint/estimation';
import { findNamed } from '@kneepoint/model';
import { BEYOND_CHANCE, IDLE_ENOUGH, LASTING_CHANGE, NOTABLE_DEMAND_CHANGE } from '@kneepoint/priors';
import { mergeSummaries, type WindowSummary } from '@kneepoint/windows';
import type { SystemChange } from '@kneepoint/wording';

/** A new number of servers is no change here: it takes effect at once, and what was learnt of demand still holds. */
export function changeOfCounted(
  traits: StationTraits,
  before: Observation,
  after: Observation,
): SystemChange | undefined {
  const [then, now] = [before, after].map(({ resources }) => findNamed(resources, traits.name));
  if (!then || !now || !isCounted(then) || !isCounted(now) || !(then.meter.work > 0 && now.meter.work > 0))
    return undefined;
  // A pool is held for longer whenever the processors queue.
  if (now.meter.counted.kind === 'pool' && [before, after].some(hasBusyProcessors)) return undefined;

  const { shifts, allowance } = demandShifts(
    { meter: then.meter, kinds: before.counted?.kinds ?? [] },
    { meter: now.meter, kinds: after.counted?.kinds ?? [] },
    traits.counted ?? {},
    reserveOf(then, traits).backgroundRange,
  );
  const { shape } = traits;
  const servers = Number(traits.servers);
  const stretches = (shape?.slopeRange ?? [0]).map((slope) => {
    if (!shape) return 0;
    const stretchOf = (anchor: ReturnType<typeof anchorOf>): number =>
      meanStretch(anchored({ ...shape, slope }, anchor));
    return Math.log(stretchOf(anchorOf(now, after, servers)) / stretchOf(anchorOf(then, before, servers)));
  });
  // Background or a slope still in doubt may explain the difference, so the kindest of each is taken.
  const least = Math.min(...shifts) - Math.max(...stretches);
  const most = Math.max(...shifts) - Math.min(...stretches);
  const shift = Math.max(0, least) + Math.min(0, most);
  const noise = Math.hypot(meterError(then.meter, traits.counted), meterError(now.meter, traits.counted));
  // It must also last, so the bar for one window is lower than where one window decides.
  const bar = allowance + Math.max(NOTABLE_DEMAND_CHANGE, BEYOND_CHANCE.toModelApart * noise);
  return Math.abs(shift) > bar ? { change: 'demand', station: traits.name, shift } : undefined;
}

function hasBusyProcessors({ resources }: Observation): boolean {
  return resources.some(
    ({ kind, meter }) => kind === 'cpu' && meter && meter.work > IDLE_ENOUGH * meter.counted.serverTime,
  );
}

export function isResized({ resources }: Observation, known: readonly StationTraits[]): boolean {
  return resources.some(({ name, meter, servers }) => {
    const traits = meter && servers !== undefined ? findNamed(known, name) : undefined;
    return traits !== undefined && traits.servers !== servers;
  });
}

/** The windows in a row whose counted demand has differed, and what they differ from. */
export interface Suspicion {
  usual: WindowSummary;
  traits: StationTraits[];
  since: WindowSummary;
}

/**
 * A host's counters include every backup and compilation, so one window proves nothing. The suspicion is confirmed
 * once it has lasted, over two windows at least.
 */
export function followSuspicion(
  earlier: Suspicion | undefined,
  baseline: Omit<Suspicion, 'since'>,
  window: WindowSummary,
): { suspicion: Suspicion; isConfirmed: boolean } {
  const since = earlier ? mergeSummaries(earlier.since, window) : window;
  const isConfirmed = earlier !== undefined && extentOf(since).duration >= LASTING_CHANGE;
  return { suspicion: { usual: baseline.usual, traits: baseline.traits, since }, isConfirmed };
}
