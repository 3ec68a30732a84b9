/**
 * Buzen's central-server model behind a set of terminals (Allen 1980, Tables 5 and 6). Allen takes memory to be
 * always full, which makes the response too short, or negative, once the users cannot keep it so. The same system as a
 * capped network is therefore solved beside it.
 */
import { ModelError, parseNetwork, type SpecialModel } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
import { stationDemands } from '../network/demands';
import { describeStations } from '../network/describe-stations';
import type { StationSolution } from '../network/network-solution';
import { solveNetwork } from '../network/solve-network';
import { rounded, sum } from '../numerics/basics';
import { closedCurve, solveClosedNetwork } from '../product-form/closed-network';
import type { BaseSolution } from '../solution';

const NOTABLE_DIFFERENCE = 0.05;

export interface CentralServerSolution extends BaseSolution<'central-server'> {
  /** Allen's, with memory always full; null where that is impossible. */
  responseTime: number | null;
  throughput: number;
  /** With memory as a cap, and so sometimes not full. */
  cappedResponseTime: number;
  /** Buzen's G(0) to G(jobs), with the CPU's weight as 1; null where too large for a number. */
  constants: (number | null)[];
  /** With memory full. */
  stations: StationSolution[];
}

export function solveCentralServer({
  jobs,
  cpu,
  devices,
  users,
  thinkTime,
}: SpecialModel<'central-server'>): CentralServerSolution {
  const leaving = sum(devices, (device) => device.probability);
  if (leaving > 1 - 1e-12)
    throw new ModelError(['devices'], `the probabilities sum to ${rounded(leaving)}, so no job ever completes`);
  const taken = devices.findIndex(({ name }, index) =>
    ['cpu', 'memory', 'terminal', ...devices.slice(0, index).map((each) => each.name)].includes(name),
  );
  if (taken >= 0) throw new ModelError(['devices', taken, 'name'], 'is taken');
  const stations = [{ name: 'cpu', probability: 1, ...cpu }, ...devices].map(({ name, serviceTime, probability }) => ({
    name,
    serviceTime,
    visits: probability / (1 - leaving),
  }));
  const caps = [{ name: 'memory', limit: jobs, stations: stations.map(({ name }) => name) }];
  const network = parseNetwork({ users, thinkTime, stations, caps }, 'solved');
  const cappedResponseTime = solveNetwork(network, {}).responseTime;

  const demands = stationDemands(network.workloads[0]);
  const full = solveClosedNetwork(demands, 0, jobs);
  let constant = 1;
  const constants = [
    1,
    ...closedCurve(demands, 0, jobs).map(({ throughput }) => (constant /= throughput * demands[0]!.demandAt(1))),
  ];

  const findings: Finding[] = [];
  const responseTime = users / full.throughput - thinkTime;
  const isPossible = responseTime >= sum(demands, (station) => station.demandAt(1)) * (1 - 1e-12) && users >= jobs;
  if (!isPossible || responseTime < (1 - NOTABLE_DIFFERENCE) * cappedResponseTime) {
    findings.push(finding('memory-not-full', {}));
  }
  if (constant === Infinity) findings.push(finding('constants-too-large', {}));
  return {
    type: 'central-server',
    method: 'buzen',
    exact: false,
    responseTime: isPossible ? responseTime : null,
    throughput: full.throughput,
    cappedResponseTime,
    constants: constants.map((value) => (value === Infinity ? null : value)),
    stations: describeStations(demands, full),
    ...reported(findings),
  };
}
