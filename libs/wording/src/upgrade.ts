export interface UpgradeStep {
  /** Null for memory. */
  station: string | null;
  /** `amount` is the new number of servers, or the factor on speed or memory. */
  change: 'servers' | 'speed' | 'memory';
  amount: number;
}

/** Said beside upgrades when confidence is low. */
export const UNSURE_UPGRADES =
  'Do not buy on this list: confidence is low, and a limit that has not shown yet could come before any of these.';

export function describeUpgrade({ station, change, amount }: UpgradeStep): string {
  const times = amount === 2 ? 'twice' : `${amount} times`;
  if (station === null) return `${times} the memory`;
  return change === 'servers' ? `${amount} servers at ${station}` : `${station} ${times} as fast`;
}
