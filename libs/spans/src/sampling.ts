import { TERMINAL, type TraceEvent } from '@kneepoint/trace';
import { clipped, type Attributes } from './attributes';
import type { Span } from './span';
import { TOPICS } from './topics';

const UNKNOWN_RATE = 0;

/** The `p` that stands for a span kept by some rule other than chance. */
const NOT_BY_CHANCE = 63;

/** What one span says of sampling: nothing if it says that all traces were kept, or does not say. */
export function readSampling(attributes: Attributes, traceState: string | undefined): number | undefined {
  const state = traceState ?? attributes.raw(TOPICS.traceState);
  const rate = attributes.get(TOPICS.samplingRate);
  let share = combineSampling(undefined, state ? fromTraceState(clipped(state)) : undefined);
  share = combineSampling(share, fromJaegerTags(attributes));
  if (rate !== undefined) share = combineSampling(share, asShare(Math.min(Number(rate), 1 / Number(rate))));
  return attributes.raw(TOPICS.tailSampling) === undefined ? share : combineSampling(share, UNKNOWN_RATE);
}

export function samplingOf(trace: readonly Span[]): number | undefined {
  let share: number | undefined;
  for (const { sampling } of trace) share = combineSampling(share, sampling);
  return share;
}

/** The smallest share that is known, given one more; failing that, whether anything was sampled at all. */
export function combineSampling(least: number | undefined, share: number | undefined): number | undefined {
  if (share === undefined || share === 1) return least;
  return !least || (share > 0 && share < least) ? share : least;
}

/** Puts what the user says of sampling in place of what the interactions say. */
export function overrideSampling(events: TraceEvent[], sampling: number | undefined): TraceEvent[] {
  if (sampling === undefined) return events;
  for (const event of events) {
    if (sampling !== 1 && event.kind === TERMINAL) event.sampling = sampling;
    else if (sampling === 1 && event.sampling !== undefined) delete event.sampling;
  }
  return events;
}

/** `th` is the share rejected, as a hexadecimal fraction; the older `p` is the share kept, as a power of a half. */
function fromTraceState(traceState: string): number | undefined {
  const entry = /(?:^|,)\s*ot=([^,]*)/.exec(traceState)?.[1]?.trim();
  if (!entry) return undefined;
  const [, key, value = ''] = /(?:^|;)(th):([^;]*)/.exec(entry) ?? /(?:^|;)(p):([^;]*)/.exec(entry) ?? [];
  if (key === 'th')
    return /^[\da-f]{1,14}$/i.test(value) ? 1 - Number.parseInt(value, 16) / 16 ** value.length : UNKNOWN_RATE;
  if (key === 'p') return /^\d+$/.test(value) && Number(value) < NOT_BY_CHANCE ? 2 ** -Number(value) : UNKNOWN_RATE;
  return undefined;
}

function fromJaegerTags(attributes: Attributes): number | undefined {
  const type = attributes.get(TOPICS.samplerType)?.toLowerCase();
  if (type === undefined || type === 'const') return undefined;
  // The other samplers keep so many traces a second, whatever share that is.
  return type === 'probabilistic' ? asShare(Number(attributes.get(TOPICS.samplerParameter))) : UNKNOWN_RATE;
}

function asShare(value: number): number {
  return value > 0 && value <= 1 ? value : UNKNOWN_RATE;
}
