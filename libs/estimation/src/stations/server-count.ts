import type { Servers } from '@kneepoint/model';

/** How the number of servers is known. `atLeast` means that the station was never seen to be full. */
export type ServersBasis = 'declared' | 'observed' | 'inferred' | 'atLeast';

export interface ServerCount {
  servers: Servers;
  basis: ServersBasis;
  /** The fewest and the most that the evidence allows. */
  range: [fewest: Servers, most: Servers];
}

export function atLeast(servers: number): ServerCount {
  return { servers, basis: 'atLeast', range: [servers, 'infinite'] };
}
