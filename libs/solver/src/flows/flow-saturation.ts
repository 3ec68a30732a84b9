/**
 * Where a model with flows saturates, by Kleinrock's measure: the closed classes grow in proportion, or else the open.
 */
import { findNamed } from '@kneepoint/model';
import { finding, type Finding } from '@kneepoint/wording';
import { findFixedPoint } from '../fixed-point/find-fixed-point';
import { loadDependentStation, slowsUnderLoad, type StationDemand } from '../network/demands';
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

/** Whether it would leave no wait as the first guess, and find this same saturation, for a network of one class. */
export function isWellBelow({ users, throughput, bottleneck }: Saturation, { flows, stations }: FlowNetwork): boolean {
  const { load } = flows[0]!;
  // Its saturation point may be a peak, which lies past where the line begins.
  if (findNamed(stations, bottleneck ?? '')?.speeds) return false;
  if (load.users === undefined) return NEAR_LIMIT * load.arrivalRate < (throughput ?? 0);
  return load.users < (users ?? 0);
}

/** Leaves the waits at a first guess. Throws an OverloadError if the open classes are too much by themselves. */
export function flowSaturation(network: FlowNetwork, findings: Finding[]): Saturation {
  const { flows } = network;
  const none = flows.map(() => 0);
  const open = flows.map(({ load }) => load.arrivalRate ?? 0);
  const openRate = sum(open, Number);
  const users = sum(flows, ({ load }) => load.users ?? 0);
  let limit: Limit = { scale: Infinity, bottleneck: undefined };
  if (openRate > 0) {
    unload(network);
    limit = findLimit(network, open, none);
    const name = limit.bottleneck?.resource.name ?? '';
    checkStable([flows.length > 1 ? 'classes' : 'arrivalRate'], [{ name, load: 1 / limit.scale }]);
  }
  let growing = open;
  let peak: Peak | undefined;
  if (users > 0) {
    unload(network);
    growing = flows.map(({ load, root }) => (load.users === undefined ? 0 : unqueuedRate(load, root.mean)));
    limit = findLimit(network, growing, open);
    if (limit.bottleneck?.resource.speeds) peak = peakAt(limit.bottleneck, network, growing, limit.scale);
  }
  const { scale, bottleneck, line = bottleneck } = limit;
  if (users > 0 && line && scale < 1)
    placeSpareUsers(
      network,
      growing.map((rate, index) => scale * rate + open[index]!),
      line,
    );
  else if (users === 0 && limit.line && scale < NEAR_LIMIT) placeOpenLine(limit.line, 1 / scale);
  else clearWaits(network);
  if (!limit.bottleneck) {
    findings.push(finding(users > 0 && openRate > 0 ? 'closed-classes-never-saturate' : 'never-saturates', {}));
    return { ...UNKNOWN_SATURATION };
  }
  const saturation = {
    users: users * limit.scale || null,
    bottleneck: limit.bottleneck.resource.name,
    mooreUsers: null,
    throughput: limit.scale * sum(growing, Number) + (users > 0 ? openRate : 0),
    ...peak,
  };
  findings.push(...retrogradeFindings(saturation));
  return saturation;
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
  const station: StationDemand = loadDependentStation(queue.resource.speeds!.map((speed) => work / speed));
  if (!isAllClosed || queue.pools.length > 0 || !slowsUnderLoad(station) || !(scale > 0)) return undefined;
  const cycle = sum(flows, ({ load }) => load.users!) / rate;
  const peak = closedPeak([station], Math.max(0, cycle / queue.count - station.demandAt(1)), station);
  return peak && { ...peak, users: peak.users * queue.count };
}
