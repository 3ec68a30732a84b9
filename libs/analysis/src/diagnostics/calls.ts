/** What spans show of resources that nothing counted. */
import { possibleSharing, slowersOf, type Estimation } from '@kneepoint/estimation';
import type { Intervals } from '@kneepoint/prediction';
import { NOTABLE_SHARING } from '@kneepoint/priors';
import { sum } from '@kneepoint/solver';
import { finding, undermines, type Finding } from '@kneepoint/wording';
import type { WindowResult } from '../window-result';

export function hiddenPools({ observation }: Estimation): Finding[] {
  const isInferred = (name: string): boolean =>
    observation.resources.some((each) => each.name === name && each.isInferred);
  return (observation.calls?.pools ?? [])
    .filter(({ name }) => isInferred(name))
    .map(({ name, caller, callee, size, extent, waitShare, gaps, waits, loans }) =>
      finding('pool-inferred', {
        pool: name,
        caller,
        callee,
        size,
        extent,
        wait: (waitShare * (gaps + waits)) / loans,
      }),
    );
}

/** `nearest` is how near the limit could be, if services that the spans have not shown to be apart share a host. */
export function judgeSharing(
  result: WindowResult,
  { observation: { calls } }: Estimation,
  intervals: () => Intervals,
): { findings: Finding[]; nearest?: number } {
  const { bottleneck, throughput: limit } = result.saturation;
  if (!calls || bottleneck === null || limit === null) return { findings: [] };
  const findings = calls.shared.map(({ stations }) => {
    const isLimit = stations.includes(bottleneck) || stations.join('+') === bottleneck;
    return finding('slow-together', { stations }, isLimit ? 'error' : 'warning');
  });
  if (findings.some(undermines)) return { findings };
  const others = slowersOf(bottleneck, calls.effects);
  if (others.length > 0)
    return { findings: [...findings, finding('slowed-by-others', { station: bottleneck, others })] };

  const { stations, together } = possibleSharing(bottleneck, calls.effects, calls.hosts);
  const members = result.stations.filter(({ name }) => stations.includes(name));
  // Of several servers, the spans do not say how many could be shared.
  if (members.length < 2 || members.some(({ servers }) => servers !== 1)) return { findings };
  const busy = Math.min(1, together * sum(members, ({ observed }) => observed.utilization ?? 0));
  const nearerBy = (limit * busy) / (result.observed.throughput ?? Infinity);
  if (nearerBy < NOTABLE_SHARING.toWiden) return { findings };
  const [low = limit] = intervals().saturationThroughput ?? [];
  const severity = nearerBy > NOTABLE_SHARING.toUndermine ? 'error' : 'warning';
  return {
    findings: [...findings, finding('may-share-host', { stations, share: 1 / nearerBy }, severity)],
    nearest: low / nearerBy,
  };
}
