/** Moore's two tests of whether moves between stations are independent (1971, Figs 6-15 and 6-16). */
import { sum } from '@kneepoint/solver';
import { TERMINAL } from '@kneepoint/trace';
import type { WindowSummary } from '@kneepoint/windows';
import { percent, quote } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

/** A difference of chances must be this large, and this many standard deviations, to be mentioned. */
const [NOTABLE, BEYOND_CHANCE] = [0.1, 5];
const FEWEST_MOVES = 50;

function isNotable(chance: number, expected: number, trials: number): boolean {
  const noise = Math.sqrt((expected * (1 - expected)) / trials);
  return trials >= FEWEST_MOVES && chance - expected > Math.max(NOTABLE, BEYOND_CHANCE * noise);
}

/** Whether a job's next move depends on its last. Means need only the visits, so they stand. */
export function correlatedWithinJobs({ transitions }: WindowResult, { detail }: WindowSummary): string | undefined {
  const routes = detail?.routes ?? [];

  let worst: { before: string; from: string; to: string; chance: number; overall: number } | undefined;
  // Rows are in order, so those of one pair of stations lie together.
  for (let first = 0, next = 0; first < routes.length; first = next) {
    const before = routes[first]?.[0] ?? '';
    const from = routes[first]?.[1] ?? '';
    let trials = 0;
    for (let row = routes[next]; row?.[0] === before && row[1] === from; row = routes[++next]) trials += row[3];
    if (from === TERMINAL || trials < FEWEST_MOVES) continue;

    for (const { 2: to, 3: count } of routes.slice(first, next)) {
      const chance = count / trials;
      const overall = transitions[from]?.[to] ?? 0;
      if (isNotable(chance, overall, trials) && (!worst || chance - overall > worst.chance - worst.overall))
        worst = { before, from, to, chance, overall };
    }
  }
  if (!worst) return undefined;
  return (
    `A job's transitions are correlated: from ${quote(worst.from)}, ${percent(worst.chance)} go to ${quote(worst.to)} after coming from ` +
    `${quote(worst.before)}, against ${percent(worst.overall)} overall. Mean times are unaffected; percentiles are rougher.`
  );
}

/** Whether the system's next move out of a station repeats its last, whichever jobs make them. */
export function correlatedAcrossJobs({ detail, transitions }: WindowSummary): string | undefined {
  for (const [station, pairs, repeats] of detail?.successions ?? []) {
    const counts = transitions.filter((row) => row[0] === station).map((row) => row[2]);
    const expected = sum(counts, (count) => count ** 2) / sum(counts, Number) ** 2;
    if (!isNotable(repeats / pairs, expected, pairs)) continue;
    return (
      `Transitions are correlated across jobs: ${percent(repeats / pairs)} of moves out of ${quote(station)} go where the last one ` +
      `went, where chance gives ${percent(expected)}. Work comes in bursts, so queues may be longer than predicted.`
    );
  }
  return undefined;
}
