import type { HeldEvents } from '../held-events';
import { HistogramTally } from '../histogram';
import { addSample, emptyMoments } from '../moments';
import type { Intervals } from '../occupancy';
import { placeOf } from '../place-of';
import { sampleOf, type Sample } from '../sample';
import { scratchTimes } from '../scratch';
import type { Span } from '../span';

/**
 * The service that each stay had, if all the jobs present shared one server equally. A clock that runs at 1/n with n
 * jobs present shows what any one of them has had, so a stay's service is the difference of two readings.
 *
 * `ended` are the stays that ended in the span. Those that began before it are left out, as their company has gone.
 */
export function measureSharedServices(held: HeldEvents, ended: Int32Array, present: Intervals, span: Span): Sample {
  const { openings, closings } = present.sorted();
  const atOpenings = scratchTimes.take(openings.length);
  const atClosings = scratchTimes.take(closings.length);
  let clock = 0;
  let now = 0;
  let opened = 0;
  let closed = 0;
  while (closed < closings.length) {
    const opening = opened < openings.length ? (openings[opened] ?? Infinity) : Infinity;
    const next = Math.min(opening, closings[closed] ?? Infinity);
    if (opened > closed) clock += (next - now) / (opened - closed);
    now = next;
    if (next === opening) atOpenings[opened++] = clock;
    else atClosings[closed++] = clock;
  }

  const services = emptyMoments();
  const tally = new HistogramTally();
  let opening = 0;
  let closing = 0;
  for (let index = 0; index < ended.length; index++) {
    const stay = ended[index] ?? 0;
    const arrive = held.arrive(stay);
    const end = held.end(stay);
    if (arrive < span.from) continue;
    opening = placeOf(arrive, openings, opening);
    closing = placeOf(end, closings, closing);
    const service = end > arrive ? (atClosings[closing] ?? 0) - (atOpenings[opening] ?? 0) : 0;
    addSample(services, service);
    tally.add(service);
  }
  return sampleOf(services, tally);
}
