/** Counts, for each claim, the later ones that the same request makes on the same resource. */
import type { Claim } from './parts/claims';
import type { Resource } from './resources';

/** `claims` are in order, `starts` says where each step of a sequence begins among them, and it runs `runs` times. */
export function countLaterInSequence(claims: Claim[], starts: number[], runs: number): void {
  if (starts.length < 2 || claims.length - starts[0]! < 2) return;
  const later = new Map<Resource, number>();
  let end = claims.length;
  for (const start of starts.toReversed()) {
    const own = claims.slice(start, end);
    for (const claim of own) claim.later += later.get(claim.resource) ?? 0;
    addTurns(later, own, runs);
    end = start;
  }
}

/** `claims` are those of a step that runs `runs` times in all, each followed by `runsAfter` more on average. */
export function countLaterInRepeat(claims: Claim[], runs: number, runsAfter: number): void {
  const inOneRun = new Map<Resource, number>();
  addTurns(inOneRun, claims, runs);
  for (const claim of claims) claim.later += runsAfter * inOneRun.get(claim.resource)!;
}

function addTurns(turns: Map<Resource, number>, claims: Claim[], runs: number): void {
  for (const claim of claims)
    turns.set(claim.resource, (turns.get(claim.resource) ?? 0) + claim.runs / runs / claim.batch);
}
