export interface UpgradeStep {
  /** Null for memory. */
  station: string | null;
  /** `amount` is the new number of servers, or the factor on speed or memory. */
  change: 'servers' | 'speed' | 'memory';
  amount: number;
}

export function describeUpgrade({ station, change, amount }: UpgradeStep): string {
  const times = amount === 2 ? 'twice' : `${amount} times`;
  if (station === null) return `${times} the memory`;
  return change === 'servers' ? `${amount} servers at ${station}` : `${station} ${times} as fast`;
}
