/**
 * Chen's model of a system that swaps (1975). The chances of a swap before and during an interaction depend on how
 * many users are thinking (his equations 8 and 10), and that number is iterated to a fixed point.
 *
 * More thinkers mean less swapping and so more thinkers. Iterating from nobody thinking therefore rises to the lowest
 * fixed point, and from everybody thinking falls to the highest; if these meet, there is only one. They stay apart
 * where a saturated drum passes just the swaps that are asked of it over a whole range of thinkers.
 */
import { ModelError, type SpecialModel } from '@kneepoint/model';
import { finding, reported, type Finding } from '@kneepoint/wording';
import { plainStation, type StationDemand } from '../network/demands';
import { describeStations, totalResidence } from '../network/describe-stations';
import type { StationSolution } from '../network/network-solution';
import type { NetworkState, Performance } from '../network/network-state';
import { rounded } from '../numerics/basics';
import { solveProductForm } from '../product-form/product-form';
import type { BaseSolution } from '../solution';

const TOLERANCE = 1e-11;
const SAME_POINT = 1e-5;

/** In users times devices, over all the iterations from one start: about a second. */
const MOST_WORK = 3e8;
const MOST_ITERATIONS = 10_000;

export interface FixedPoint extends Performance {
  /** Mean users thinking. */
  thinking: number;
  swapInProbability: number;
  /** Swaps in the middle of an interaction, per interaction. */
  extraSwaps: number;
  iterations: number;
  converged: boolean;
}

/** Where there are two fixed points, the figures are those of the slower. */
export interface SwappingSolution extends BaseSolution<'swapping'>, FixedPoint {
  jobsInMemory: number;
  /** With one swap an interaction, whatever the memory. */
  classical: Performance;
  fixedPoints: FixedPoint[];
  stations: StationSolution[];
}

type Swapping = SpecialModel<'swapping'>;

export function solveSwapping(model: Swapping): SwappingSolution {
  const { users, thinkTime, cpu, disk } = model;
  // The small allowance keeps 0.3 / 0.1 from falling short of 3.
  const jobsInMemory = Math.floor((model.memory / model.jobSize) * (1 + 1e-12));
  if (jobsInMemory < 1) throw new ModelError(['jobSize'], 'is larger than memory');
  if ((cpu.overhead ?? 0) >= cpu.serviceTime)
    throw new ModelError(['cpu', 'overhead'], 'must be less than serviceTime, which includes it');
  const turns = cpu.timePerInteraction / (cpu.serviceTime - (cpu.overhead ?? 0));
  const spareTurns = turns - 1 - disk.visits;
  if (spareTurns < -1e-9) {
    throw new ModelError(
      ['cpu', 'timePerInteraction'],
      `gives ${rounded(turns)} turns on a CPU, too few for the disk visits and the last turn`,
    );
  }

  const solveWith = (swaps: number): NetworkState & { demands: StationDemand[] } => {
    const demands = [
      ...devices('cpu', cpu, turns),
      ...devices('disk', disk, disk.visits),
      ...devices('drum', model.drum, swaps),
    ];
    return { demands, ...solveProductForm(demands, { users, thinkTime, stations: [] }) };
  };
  const describe = (swaps: number): Performance & { stations: StationSolution[] } => {
    const { demands, ...state } = solveWith(swaps);
    const stations = describeStations(demands, state, users / state.throughput);
    return { responseTime: totalResidence(stations), throughput: state.throughput, stations };
  };

  const shutOut = Math.max(0, users - jobsInMemory);
  const swapsAt = (thinking: number): Pick<FixedPoint, 'swapInProbability' | 'extraSwaps'> => ({
    swapInProbability: shutOut && Math.min(1, shutOut / thinking),
    extraSwaps: shutOut && Math.max(0, Math.min(spareTurns, 1 - thinking / shutOut)),
  });
  const mostIterations = Math.min(MOST_ITERATIONS, MOST_WORK / (users * solveWith(1).demands.length));
  const iterate = (thinking: number): FixedPoint => {
    let [iterations, converged] = [0, false];
    for (; iterations < mostIterations && !converged; iterations++) {
      const { swapInProbability, extraSwaps } = swapsAt(thinking);
      const next = thinkTime * solveWith(swapInProbability + extraSwaps).throughput;
      converged = Math.abs(next - thinking) <= TOLERANCE * next;
      thinking = next;
    }
    const swaps = swapsAt(thinking);
    const { responseTime, throughput } = describe(swaps.swapInProbability + swaps.extraSwaps);
    return { responseTime, throughput, thinking, ...swaps, iterations, converged };
  };

  const [slow, fast] = [iterate(0), iterate(users)];
  const isUnique = fast.thinking - slow.thinking <= SAME_POINT * fast.thinking;
  const converged = slow.converged && fast.converged;
  const findings: Finding[] = [];
  if (!converged) {
    const { iterations } = slow.converged ? fast : slow;
    findings.push(finding('swapping-not-converged', { iterations }));
  }
  if (!isUnique) {
    const responses = { fastSeconds: rounded(fast.responseTime), slowSeconds: rounded(slow.responseTime) };
    findings.push(finding('several-fixed-points', responses));
  }
  const { responseTime, throughput } = describe(1);
  return {
    type: 'swapping',
    method: 'chen',
    exact: false,
    ...slow,
    converged,
    jobsInMemory,
    classical: { responseTime, throughput },
    fixedPoints: isUnique ? [slow] : [slow, fast],
    stations: describe(slow.swapInProbability + slow.extraSwaps).stations,
    ...reported(findings),
  };
}

/** Each device has its own queue and an equal share of the visits (his section IV). */
function devices(kind: string, { count = 1, serviceTime }: Swapping['drum'], visits: number): StationDemand[] {
  return Array.from({ length: count }, (_, index) => ({
    ...plainStation((visits / count) * serviceTime, 1),
    name: count > 1 ? `${kind}${index + 1}` : kind,
    visits: visits / count,
  }));
}
