/** Tells a changed system, such as after a release or a resize, from the same system under another load. */
import {
  anchorOf,
  anchored,
  countServers,
  demandError,
  hasStarts,
  meanStretch,
  workDone,
  type StationTraits,
} from '@kneepoint/estimation';
import type { StationSummary, WindowSummary } from '@kneepoint/windows';
import { percent, quote } from '@kneepoint/wording';

/** As a logarithm, and in standard deviations. Real demand wanders by a tenth or so without any change, and every window is a new trial. */
const [NOTABLE, BEYOND_CHANCE] = [0.25, 5];
const FEWEST_INTERACTIONS = 20;

/** Only a station with this share of the busiest one's load can make the history misleading. */
const NEAR_BOTTLENECK = 0.5;

export function describeChange(
  before: WindowSummary,
  known: readonly StationTraits[],
  window: WindowSummary,
): string | undefined {
  if (
    Boolean(before.detail?.sampled.count) &&
    !window.detail?.sampled.count &&
    window.responses.count >= FEWEST_INTERACTIONS
  )
    return 'sampling stopped';
  if (Math.min(before.responses.count, window.responses.count) < FEWEST_INTERACTIONS) return undefined;
  const pairs = known.flatMap((traits) => {
    const [then, now] = [before, window].map(({ stations }) => stations.find(({ name }) => name === traits.name));
    const { servers } = traits;
    if (!then || !now || servers === 'infinite') return [];
    const load =
      Math.max(workDone(then, servers) / before.responses.count, workDone(now, servers) / window.responses.count) /
      servers;
    return [{ traits, servers, then, now, load }];
  });
  const top = Math.max(...pairs.map(({ load }) => load));

  for (const { traits, servers, then, now, load } of pairs) {
    if (load < NEAR_BOTTLENECK * top) continue;
    const own = hasStarts(now) ? countServers(now, true, window.duration) : undefined;
    if (own?.basis === 'observed' && traits.basis === 'observed' && own.servers !== servers) {
      return `${quote(now.name)} went from ${servers} to ${own.servers} servers`;
    }
    // A slope still in doubt may explain the difference, so the kindest one is taken.
    const { shape } = traits;
    const shifts = (shape?.slopeRange ?? [0]).map((slope) => {
      const alone = (station: StationSummary, whole: WindowSummary): number =>
        workDone(station, servers) /
        whole.responses.count /
        (shape ? meanStretch(anchored({ ...shape, slope }, anchorOf(station, whole, servers))) : 1);
      return Math.log(alone(now, window) / alone(then, before));
    });
    const shift = shifts.reduce((least, each) =>
      least * each < 0 ? 0 : Math.abs(each) < Math.abs(least) ? each : least,
    );
    // A window that is light by chance also understates its own error, so the history's is scaled to it.
    const usual = demandError(then, before, servers);
    const noise = Math.hypot(
      usual,
      Math.max(demandError(now, window, servers), usual * Math.sqrt(before.responses.count / window.responses.count)),
    );
    const isUnsettled = traits.basis === 'atLeast' && !hasStarts(now);
    if (!isUnsettled && Math.abs(shift) > Math.max(NOTABLE, BEYOND_CHANCE * noise)) {
      return `demand at ${quote(now.name)} ${shift > 0 ? 'rose' : 'fell'} by ${percent(Math.abs(Math.expm1(shift)))}`;
    }
  }
  return undefined;
}
