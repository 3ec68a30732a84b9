import type { WindowSummary } from '@kneepoint/windows';
import { requestRateOf } from './request-rate';

/** The time watched and the requests completed, by whichever of a window's traces and counters saw them all. */
export function extentOf(window: WindowSummary): { duration: number; interactions: number } {
  if (window.counters) return requestRateOf(window, window.counters);
  return { duration: window.duration, interactions: window.responses.count };
}
