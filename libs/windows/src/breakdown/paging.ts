import type { HeldEvents } from '../held-events';
import { Intervals, LevelTotals } from '../occupancy';
import type { Span } from '../span';
import type { Breakdown } from './breakdown';

/** CPU time and faults by the number of jobs sharing memory, from which a lifetime function can be fitted. */
export function measurePaging(held: HeldEvents, begun: Int32Array, span: Span): Breakdown['paging'] {
  if (!held.some(({ kind }) => kind === 'drum')) return [];
  const hasStarts = held.some(({ kind }, id) => kind === 'cpu' && !Number.isNaN(held.start(id)));
  const resident = new Intervals(begun.length);
  const computing = new Intervals(begun.length);
  const atDrum = new Intervals(begun.length);
  for (let index = 0; index < begun.length; index++) {
    const id = begun[index] ?? 0;
    const { kind } = held.label(id);
    const arrive = held.arrive(id);
    const end = held.end(id);
    if (kind === 'cpu' || kind === 'disk' || kind === 'drum') resident.add(arrive, end);
    if (kind === 'cpu') computing.add(Number.isNaN(held.start(id)) ? arrive : held.start(id), end);
    if (kind === 'drum') atDrum.add(arrive, end);
  }
  return sweep(atDrum.sorted().openings, resident, computing, span, hasStarts);
}

function sweep(
  faults: Float64Array,
  resident: Intervals,
  computing: Intervals,
  span: Span,
  hasStarts: boolean,
): Breakdown['paging'] {
  const { openings: arrivals, closings: departures } = resident.sorted();
  const { openings: starts, closings: stops } = computing.sorted();
  const levels = new LevelTotals(arrivals.length + 1);
  let faulted = 0;
  let arrived = 0;
  let departed = 0;
  let started = 0;
  let stopped = 0;

  for (let now = span.from; now < span.to;) {
    const fault = timeAt(faults, faulted);
    const arrival = timeAt(arrivals, arrived);
    const departure = timeAt(departures, departed);
    const start = timeAt(starts, started);
    const stop = timeAt(stops, stopped);
    const next = Math.min(span.to, fault, arrival, departure, start, stop);
    const level = Math.max(1, arrived - departed);
    const atCpu = started - stopped;
    if (next > now && atCpu > 0) levels.add(level, (next - now) * (hasStarts ? atCpu : 1), 0);
    if (next > now) now = next;
    // A fault comes first among changes at one instant, so that it counts at the level that caused it.
    if (fault === next) {
      if (next >= span.from && next < span.to) levels.add(level, 0, 1);
      faulted++;
      continue;
    }
    arrived += Number(arrival === next);
    departed += Number(departure === next);
    started += Number(start === next);
    stopped += Number(stop === next);
  }
  return levels.rows();
}

function timeAt(times: Float64Array, index: number): number {
  return index < times.length ? (times[index] ?? Infinity) : Infinity;
}
