/**
 * Where a model with flows saturates, by Kleinrock's measure: the closed classes grow in proportion, or else the open.
 */
import { finding, type Finding } from '@kneepoint/wording';
import { findFixedPoint } from '../fixed-point/find-fixed-point';
import { loadDependentStation, slowsUnderLoad } from '../network/demands';
import { closedPeak, type Peak } from '../network/retrograde';
import { UNKNOWN_SATURATION, retrogradeFindings, type Saturation } from '../network/saturation';
import { sum } from '../numerics/basics';
import { checkStable } from '../numerics/limits';
import { unqueuedRate, type FlowNetwork } from './flow-network';
import { clearWaits } from './means/equilibrium';
import { placeOpenLine, placeSpareUsers } from './means/first-guess';
import { findLimit, type Limit } from './means/limit';
import { measure } from './means/measure';
import type { Queue } from './resources';

/** Within this multiple of a pool's limit, the waits inside it are nearer those at the limit than none. */
const NEAR_LIMIT = 1.05;

export interface FlowLimit {
  saturation: Saturation;
  /**
   * Leaves the waits at a first guess. A network of one class may by then have a multiple of the load that it had.
   * Throws an OverloadError if that is open, and too much.
   */
  guessWaits(multiple: number): void;
}

/** Of a network that has just been built. Throws an OverloadError if open classes leave no room for the closed. */
export function findFlowLimit(network: FlowNetwork, findings: Finding[]): FlowLimit {
  const { flows, unknowns } = network;
  const open = flows.map(({ load }) => load.arrivalRate ?? 0);
  const none = flows.map(() => 0);
  const users = sum(flows, ({ load }) => load.users ?? 0);
  const isMixed = users > 0 && open.some((rate) => rate > 0);
  if (network.contentions.length > 0) unload(network);
  if (isMixed) {
    checkRoom(network, findLimit(network, open, none));
    unload(network);
  }
  const growing =
    users > 0 ? flows.map(({ load, root }) => (load.users === undefined ? 0 : unqueuedRate(load, root.mean))) : open;
  const beside = users > 0 ? open : none;
  const limit = findLimit(network, growing, beside);
  const { bottleneck, line = bottleneck } = limit;
  if (!bottleneck) {
    findings.push(finding(isMixed ? 'closed-classes-never-saturate' : 'never-saturates', {}));
    return { saturation: { ...UNKNOWN_SATURATION }, guessWaits: () => clearWaits(network) };
  }

  const rates = growing.map((rate, index) => limit.scale * rate + beside[index]!);
  const peak = users > 0 && bottleneck.resource.speeds ? peakAt(bottleneck, network, growing, limit.scale) : undefined;
  const saturation: Saturation = {
    users: users * limit.scale || null,
    bottleneck: bottleneck.resource.name,
    mooreUsers: null,
    throughput: limit.scale * sum(growing, Number) + sum(beside, Number),
  };
  Object.assign(saturation, peak);
  findings.push(...retrogradeFindings(saturation));

  const atLimit = unknowns.map(({ value }) => value);
  const guessWaits = (multiple: number): void => {
    const scale = limit.scale / multiple;
    if (users === 0) checkRoom(network, { scale, bottleneck });
    const isNear = users > 0 ? scale < 1 : limit.line !== undefined && scale < NEAR_LIMIT;
    for (const [index, unknown] of unknowns.entries()) unknown.value = isNear ? atLimit[index]! : 0;
    if (!line || !isNear) return;
    if (users > 0) placeSpareUsers(network, rates, line);
    else placeOpenLine(network, rates, line, 1 / scale);
  };
  return { saturation, guessWaits };
}

function checkRoom({ flows }: FlowNetwork, { scale, bottleneck }: Limit): void {
  const name = bottleneck?.resource.name ?? '';
  checkStable([flows.length > 1 ? 'classes' : 'arrivalRate'], [{ name, load: 1 / scale }]);
}

/** A request that has the system to itself still waits for its own parallel branches. */
function unload(network: FlowNetwork): void {
  clearWaits(network);
  network.setRates(network.flows.map(() => 0));
  for (const queue of network.queues) {
    queue.full = 0;
    queue.othersLoad = 0;
  }
  findFixedPoint(
    network.contentions.flatMap(({ crowding, overrun }) => [crowding, overrun]),
    () => {
      measure(network);
      for (const contention of network.contentions) contention.setTargets();
    },
  );
}

/** Where a long queue slows the bottleneck, the limit is the top of its curve, with all else taken as a delay. */
function peakAt(queue: Queue, { flows }: FlowNetwork, rates: number[], scale: number): Peak | undefined {
  const isAllClosed = flows.every(({ load }) => load.users !== undefined);
  const rate = sum(rates, Number);
  const work = (queue.share * sum(queue.uses, (use) => rates[use.source.position]! * use.work)) / rate;
  const station = loadDependentStation(queue.resource.speeds!.map((speed) => work / speed));
  if (!isAllClosed || queue.pools.length > 0 || !slowsUnderLoad(station) || !(scale > 0)) return undefined;
  const cycle = sum(flows, ({ load }) => load.users!) / rate;
  const peak = closedPeak([station], Math.max(0, cycle / queue.count - station.demandAt(1)), station);
  return peak && { ...peak, users: peak.users * queue.count };
}
