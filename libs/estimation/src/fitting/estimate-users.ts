import { NOTABLE_TURNOVER, UNDERCOUNT } from '@kneepoint/priors';
import { finding, type Finding } from '@kneepoint/wording';
import { ratio } from '../arithmetic';
import type { RequestEvidence } from '../observation';

export interface UserEstimate {
  users: number | null;
  thinkTime: number | null;
}

export function estimateUsers(requests: RequestEvidence, findings: Finding[]): UserEstimate {
  const userTime = requests.thinkingTime + requests.waitingTime;
  return {
    users: userTime > 0 ? ratio(userTime, requests.duration) : null,
    thinkTime: estimateThinkTime(requests, findings),
  };
}

/** Near the trace's ends, users who are thinking before their first request or after their last cannot be seen. */
export function missesUsers(requests: RequestEvidence, tolerance = UNDERCOUNT.notable): boolean {
  const { thinks, duration, sinceTraceStart, untilTraceEnd } = requests;
  // With exponential think times, the share still unseen at a distance d from an end is exp(-d / mean).
  const unseenTime = (distance: number): number =>
    thinks.mean * (Math.exp(-distance / thinks.mean) - Math.exp(-(distance + duration) / thinks.mean));
  const unseen = thinks.mean > 0 ? unseenTime(sinceTraceStart) + unseenTime(untilTraceEnd ?? Infinity) : 0;
  return unseen > tolerance * duration;
}

function estimateThinkTime(requests: RequestEvidence, findings: Finding[]): number | null {
  const { thinks, thinkingTime, joins } = requests;
  if (thinks.count === 0) return null;
  // Inside the trace, thinking time over gaps ended describes this window alone, though the gaps may reach outside
  // it. At the trace's ends some thinking is unseen, and the mean of the whole gaps is safer.
  const meanGap = missesUsers(requests) || thinkingTime === 0 ? thinks.mean : thinkingTime / thinks.count;

  // A session of k requests thinks only k-1 times, so short sessions load a system more than their gaps suggest.
  const turnover = joins / (joins + thinks.count);
  if (turnover <= NOTABLE_TURNOVER) return meanGap;
  findings.push(finding('short-sessions', { share: turnover }));
  return meanGap * (1 - turnover);
}
