import type { HeldEvents } from '../held-events';
import { HistogramTally } from '../histogram';
import { inOrderOfEnd } from '../job-events';
import { addSample, emptyMoments } from '../moments';
import { LevelTotals, type Intervals } from '../occupancy';
import { sampleOf } from '../sample';
import { selectIds } from '../scratch';
import type { Span } from '../span';
import type { Departures } from './breakdown';
import { measureSharedServices } from './shared-services';

/** `present` holds the stays. Preemption shows only where they have a `start`, and overtaking is wanted only without. */
export function measureDepartures(
  name: string,
  held: HeldEvents,
  stays: Int32Array,
  present: Intervals,
  span: Span,
): Departures {
  const hasStarts = stays.some((id) => !Number.isNaN(held.start(id)));
  const { openings, closings } = present.sorted();
  const departures = new LevelTotals(closings.length);
  const gapTotals = new LevelTotals(closings.length);
  const gaps = emptyMoments();
  const gapTally = new HistogramTally();
  let opened = 0;
  let gapFrom = -Infinity;
  let gapLevel = 1;

  for (let closed = 0; closed < closings.length; closed++) {
    const now = closings[closed] ?? Infinity;
    if (now >= span.to) break;
    if (opened === closed) {
      gapFrom = openings[opened] ?? now;
      gapLevel = 1;
    }
    while (opened < openings.length && (openings[opened] ?? Infinity) < now) opened++;
    if (hasStarts && opened < openings.length && openings[opened] === now) {
      opened++;
      continue;
    }
    departures.add(opened - closed, 0, 1);
    if (gapFrom >= span.from) {
      gapTotals.add(gapLevel, now - gapFrom, 1);
      addSample(gaps, now - gapFrom);
      if (!hasStarts) gapTally.add(now - gapFrom);
    }
    gapFrom = now;
    gapLevel = opened - closed - 1;
  }
  const ended = selectIds(hasStarts ? stays.subarray(0, 0) : stays, (id) => held.end(id) < span.to);
  inOrderOfEnd(ended, held);
  return {
    name,
    byQueueLength: departures.rows().map(([level, , count]) => [level, count]),
    gaps: sampleOf(gaps, gapTally),
    gapsByQueueLength: gapTotals.rows(),
    ...countOvertakes(held, ended),
    ...(!hasStarts && { sharedServices: measureSharedServices(held, ended, present, span) }),
  };
}

/** `stays` are in order of their ends. */
function countOvertakes(held: HeldEvents, stays: Int32Array): Pick<Departures, 'companions' | 'overtakes'> {
  let companions = 0;
  let overtakes = 0;
  for (let index = 1; index < stays.length; index++) {
    const arrive = held.arrive(stays[index] ?? 0);
    const previous = stays[index - 1] ?? 0;
    if (arrive < held.end(previous)) companions++;
    if (arrive < held.arrive(previous)) overtakes++;
  }
  return { companions, overtakes };
}
