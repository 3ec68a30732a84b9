/**
 * The chance that an arrival finds every server busy. This is Erlang's C formula with two changes: arrivals slow as
 * servers fill, because there are only so many users, and service slows, because a pool's holders queue for each other.
 */

export interface Occupation {
  /** The mean busy servers over their number. */
  utilization: number;
  /** One over the number of sources; 0 for Poisson arrivals. */
  finiteness: number;
  /** Each further job in service lengthens service by this share. */
  slowing: number;
  /** The share of the servers that others hold while a job has its mean service. */
  usualShare: number;
  /** The mean wait in units of what is left of a service when all are busy. Undefined if it is not being followed. */
  line: number | undefined;
}

/** States this much less likely than the rest no longer matter. */
const NEGLIGIBLE = 1e-16;

/** However few sources are left idle on average, arrivals are at most this many times their mean. */
const MOST_BURST = 1000;

const LEAST_SERVICE = 0.05;

export interface Busy {
  /** Beyond capacity it goes on rising smoothly, toward 2, so that an iteration can find its way back. */
  chance: number;
  /** The same, judged from the line. Near capacity that is far steadier than the load, and cannot pass 1. */
  lined: number;
  /** The mean share of the servers that an arrival finds idle, judged likewise. */
  idle: number;
}

/** A fraction of a server is a mixture of the whole numbers on each side. */
export function allBusy(servers: number, occupation: Occupation): Busy {
  const below = amongWhole(Math.floor(servers), occupation);
  const fraction = servers % 1;
  if (fraction === 0) return below;
  const above = amongWhole(Math.ceil(servers), occupation);
  return {
    chance: below.chance + fraction * (above.chance - below.chance),
    lined: below.lined + fraction * (above.lined - below.lined),
    idle: below.idle + fraction * (above.idle - below.idle),
  };
}

function amongWhole(servers: number, { utilization, finiteness, slowing, usualShare, line }: Occupation): Busy {
  const load = utilization * servers;
  const offered = load / Math.max(1 / MOST_BURST, 1 - finiteness * load);
  const serviceAlone = 1 - slowing * usualShare * servers;

  // Weights are relative to that of all servers busy and nobody waiting.
  let weight = 1;
  let withRoom = 0;
  let idle = 0;
  for (let busy = servers - 1; busy >= 0 && weight > NEGLIGIBLE * withRoom; busy--) {
    weight *= (busy + 1) / (offered * sourcesLeft(busy, finiteness) * serviceWith(busy, serviceAlone, slowing));
    withRoom += weight;
    idle += weight * (servers - busy);
    if (!(withRoom < 1 / NEGLIGIBLE)) return { chance: 0, lined: 0, idle: Math.max(0, 1 - utilization) };
  }
  const whenFull = offered * sourcesLeft(servers, finiteness) * serviceWith(servers - 1, serviceAlone, slowing);
  const slack = 1 - whenFull / servers;
  const mirrored = 1 / (1 + withRoom * Math.abs(slack));
  const chance = slack < 0 ? 2 - mirrored : mirrored;
  // The line is the chance over the slack, so that the slack can be eliminated.
  const lined = line === undefined ? chance : 2 / (1 + Math.sqrt(1 + (4 * withRoom) / line));
  return { chance, lined, idle: ((1 - lined) * idle) / withRoom / servers };
}

/** As a share, beside the arrival itself. */
function sourcesLeft(busy: number, finiteness: number): number {
  return Math.max(0, 1 - finiteness * (1 + busy));
}

/** As a multiple of the mean. */
function serviceWith(others: number, alone: number, slowing: number): number {
  return Math.max(LEAST_SERVICE, alone + slowing * others);
}
