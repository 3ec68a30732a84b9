import type { WindowSummary } from '@kneepoint/windows';
import { percent } from '@kneepoint/wording';
import { ratio } from '../arithmetic';

/** The share of requests from newly joined sessions above which leaving them out would overstate capacity. */
const NOTABLE_TURNOVER = 0.05;

const NOTABLE_UNDERCOUNT = 0.03;

export interface UserEstimate {
  users: number | null;
  thinkTime: number | null;
}

export function estimateUsers(window: WindowSummary, warnings: string[]): UserEstimate {
  const userTime = window.thinkingTime + window.waitingTime;
  return {
    users: userTime > 0 ? ratio(userTime, window.duration) : null,
    thinkTime: estimateThinkTime(window, warnings),
  };
}

/** Near the trace's ends, users who are thinking before their first request or after their last cannot be seen. */
export function missesUsers(window: WindowSummary, tolerance = NOTABLE_UNDERCOUNT): boolean {
  const { thinks, duration, sinceTraceStart, untilTraceEnd } = window;
  // With exponential think times, the share still unseen at a distance d from an end is exp(-d / mean).
  const unseenTime = (distance: number): number =>
    thinks.mean * (Math.exp(-distance / thinks.mean) - Math.exp(-(distance + duration) / thinks.mean));
  const unseen = thinks.mean > 0 ? unseenTime(sinceTraceStart) + unseenTime(untilTraceEnd ?? Infinity) : 0;
  return unseen > tolerance * duration;
}

function estimateThinkTime(window: WindowSummary, warnings: string[]): number | null {
  const { thinks, thinkingTime, joins } = window;
  if (thinks.count === 0) return null;
  // Inside the trace, thinking time over gaps ended describes this window alone, though the gaps may reach outside
  // it. At the trace's ends some thinking is unseen, and the mean of the whole gaps is safer.
  const meanGap = missesUsers(window) || thinkingTime === 0 ? thinks.mean : thinkingTime / thinks.count;

  // A session of k requests thinks only k-1 times, so short sessions load a system more than their gaps suggest.
  const turnover = joins / (joins + thinks.count);
  if (turnover <= NOTABLE_TURNOVER) return meanGap;
  warnings.push(
    `${percent(turnover)} of requests began a session, so think time is averaged over all requests, not only those ` +
      'that follow a gap. If these users had only paused, raise --idle-timeout.',
  );
  return meanGap * (1 - turnover);
}
