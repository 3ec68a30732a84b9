/** Moore's two tests of whether moves between stations are independent (1971, Figs 6-15 and 6-16). */
import { BEYOND_CHANCE, FEWEST_MOVES, NOTABLE_CORRELATION } from '@kneepoint/priors';
import { TERMINAL } from '@kneepoint/trace';
import type { Breakdown, WindowSummary } from '@kneepoint/windows';
import { finding, type Finding, type ParametersOf } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

/** A route's columns. */
const BEFORE = 0;
const FROM = 1;
const COUNT = 3;

function isNotable(chance: number, expected: number, trials: number): boolean {
  const noise = Math.sqrt((expected * (1 - expected)) / trials);
  return trials >= FEWEST_MOVES && chance - expected > Math.max(NOTABLE_CORRELATION, BEYOND_CHANCE.repeatedly * noise);
}

/** Whether a job's next move depends on its last. Means need only the visits, so they stand. */
export function correlatedWithinJobs({ transitions }: WindowResult, { detail }: WindowSummary): Finding | undefined {
  let worst: ParametersOf<'correlated-routes'> | undefined;
  for (const { routes, trials } of commonOpenings(detail?.routes ?? [])) {
    for (const [before, from, to, count] of routes) {
      const chance = count / trials;
      const overall = transitions[from]?.[to] ?? 0;
      const isWorst = !worst || chance - overall > worst.chance - worst.overall;
      if (from !== TERMINAL && isWorst && isNotable(chance, overall, trials))
        worst = { before, from, to, chance, overall };
    }
  }
  return worst && finding('correlated-routes', worst);
}

/** Routes that begin with the same two stations, where they are enough to test. They lie together, being in order. */
function commonOpenings(all: Breakdown['routes']): { routes: Breakdown['routes']; trials: number }[] {
  const groups: ReturnType<typeof commonOpenings> = [];
  let first = 0;
  let trials = 0;
  // Among many stations nearly every move has a row, and to destructure each would cost most of the diagnosis.
  all.forEach((route, index) => {
    trials += route[COUNT];
    const next = all[index + 1];
    if (next?.[BEFORE] === route[BEFORE] && next[FROM] === route[FROM]) return;
    if (trials >= FEWEST_MOVES) groups.push({ routes: all.slice(first, index + 1), trials });
    first = index + 1;
    trials = 0;
  });
  return groups;
}

/** Whether the system's next move out of a station repeats its last, whichever jobs make them. */
export function correlatedAcrossJobs({ detail, transitions }: WindowSummary): Finding | undefined {
  const moves = new Map<string, { total: number; squares: number }>();
  for (const [from, , count] of transitions) {
    const out = moves.get(from) ?? { total: 0, squares: 0 };
    out.total += count;
    out.squares += count * count;
    moves.set(from, out);
  }
  for (const [station, pairs, repeats] of detail?.successions ?? []) {
    const { total = 0, squares = 0 } = moves.get(station) ?? {};
    const expected = squares / total ** 2;
    if (!isNotable(repeats / pairs, expected, pairs)) continue;
    return finding('bursty-work', { station, share: repeats / pairs, expected });
  }
  return undefined;
}
