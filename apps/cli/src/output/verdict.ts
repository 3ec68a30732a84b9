import type { Saturation } from '@kneepoint/solver';
import { formatNumber, formatUsers, printable } from './format';

export interface VerdictFacts {
  users: number;
  saturation: Saturation;
  /** The bottleneck may have more servers than the trace showed. */
  isLowerBound?: boolean;
  /** Said in the verdict itself, which must not sound sure when standard error is out of sight. */
  caution?: string | undefined;
  system?: string | undefined;
}

export function describeVerdict({ users, saturation, isLowerBound, caution, system }: VerdictFacts): string[] {
  const opening = `Verdict${system === undefined ? '' : ` for ${printable(system)}`}: ${countUsers(users)} now`;
  const closing = caution ? ` ${caution}` : '';
  if (saturation.users === null)
    return [`${opening}; nothing queues, so there is no saturation point or bottleneck.${closing}`];

  const moore =
    saturation.mooreUsers === null ? '' : ` Moore's measure of saturation: ${countUsers(saturation.mooreUsers)}.`;
  const room = saturation.users - users;
  const bound = isLowerBound ? 'at least ' : '';
  const standing = room >= 0 ? `room for ${bound}${formatUsers(room)} more` : `already ${formatUsers(-room)} past it`;
  return [
    `Throughput is limited to ${bound}${formatNumber(saturation.throughput)}/s.${moore}`,
    `${opening}; saturation at ${bound}${countUsers(saturation.users)} (${standing}); ` +
      `the bottleneck is ${printable(saturation.bottleneck ?? '')}.${closing}`,
  ];
}

function countUsers(users: number): string {
  const text = formatUsers(users);
  return `${text} ${text === '1' ? 'user' : 'users'}`;
}
