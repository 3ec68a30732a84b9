/** Solves a closed network whose visits to the drum follow from the competition for memory. */
import { visitsTo, type FittedMemory } from '@kneepoint/estimation';
import type { Model, SpecialModel, Station } from '@kneepoint/model';
import { bisect, solve, sum, type Solution, type SolveOptions } from '@kneepoint/solver';
import { reported } from '@kneepoint/wording';
import { pagingModel, swappingModel } from './memory-model';

const FEWEST_LEVELS = 30;
const MOST_LEVELS = 500;
const MOST_SWAPPING_USERS = 10_000;

export type MemorySolution = Solution & { memoryModel: SpecialModel<'swapping' | 'paging'> };

export function solveWithMemory(model: Model, memory: FittedMemory, options: SolveOptions): MemorySolution {
  return memory.type === 'swapping' ? withSwapping(model, memory, options) : withPaging(model, memory, options);
}

/** Several drums keep their shares. */
function withDrumVisits(model: Model, visits: number): Station[] {
  const factor = visits / visitsTo(model, 'drum');
  return model.stations.map((each) => (each.kind === 'drum' ? { ...each, visits: (each.visits ?? 0) * factor } : each));
}

function withSwapping(
  model: Model,
  memory: FittedMemory & { type: 'swapping' },
  options: SolveOptions,
): MemorySolution {
  const at = (users: number, wanted?: SolveOptions): Solution => {
    const { swapInProbability, extraSwaps } = solve(swappingModel({ ...model, users }, memory));
    return solve({ ...model, users, stations: withDrumVisits(model, swapInProbability + extraSwaps) }, wanted);
  };
  // Swapping grows with the users, so the saturation point is the load that is its own saturation point.
  const unswapped = Math.min(MOST_SWAPPING_USERS, at(1).saturation.users ?? MOST_SWAPPING_USERS);
  const hasRoom = (users: number): boolean => (at(users).saturation.users ?? Infinity) > users;
  const knee = bisect(1, Math.max(1, unswapped), hasRoom, { steps: 10 }).low;
  return {
    ...at(model.users ?? 1, options),
    method: 'chen',
    exact: false,
    saturation: { ...at(knee).saturation, users: knee },
    memoryModel: swappingModel(model, memory),
  };
}

/** Brandwajn's decomposition: the CPUs, disks and drums, solved for each number of jobs, act as one station. */
function withPaging(model: Model, memory: FittedMemory & { type: 'paging' }, options: SolveOptions): MemorySolution {
  const { users = 1, thinkTime = 0 } = model;
  const { scale, exponent } = memory.lifetime;
  const isResident = ({ kind }: Station): boolean => kind === 'cpu' || kind === 'disk' || kind === 'drum';
  const levels = Array.from(
    { length: Math.min(MOST_LEVELS, Math.max(FEWEST_LEVELS, Math.ceil(users))) },
    (_, ahead) => {
      const faults = memory.computeTime / (scale * (memory.size / (ahead + 1)) ** exponent);
      return solve({
        users: ahead + 1,
        thinkTime: 0,
        method: 'convolution',
        stations: withDrumVisits(model, faults).filter(isResident),
      });
    },
  );
  const outerOf = (rates: readonly Solution[], wanted: SolveOptions): Solution => {
    const name = model.stations.find(({ kind }) => kind === 'drum')?.name ?? '';
    const serviceTimes = rates.map(({ throughput }) => 1 / throughput);
    const stations = [{ name, visits: 1, serviceTimes }, ...model.stations.filter((each) => !isResident(each))];
    return solve({ users, thinkTime, stations, method: 'convolution' }, wanted);
  };
  const outer = outerOf(levels, { ...options, distributions: true });
  const distribution = outer.stations[0]?.distribution ?? [];
  const elsewhere = outer.stations.slice(1);
  const chances = [...distribution.entries()]
    .slice(1)
    .map(([jobs, chance]) => ({ jobs, chance, level: Math.min(jobs, levels.length) }));

  const resident = (levels[0]?.stations ?? []).map((station, index) => {
    const mean = (valueOf: (own: typeof station, whole: Solution, crowding: number) => number): number =>
      sum(chances, ({ jobs, chance, level }) => {
        const whole = levels[level - 1];
        const own = whole?.stations[index];
        return own ? chance * valueOf(own, whole, jobs / level) : 0;
      });
    const queueLength = mean((own, _, crowding) => own.queueLength * crowding);
    return {
      ...station,
      visits: mean((own, whole) => own.visits * whole.throughput) / outer.throughput,
      utilization: mean((own) => own.utilization),
      queueLength,
      residenceTime: queueLength / outer.throughput,
    };
  });
  // Past its best number of jobs the system thrashes, so its capacity is the peak, not the limit.
  const peak = levels.reduce(
    (best, level, index) => (level.throughput > (levels[best]?.throughput ?? 0) ? index : best),
    0,
  );
  const solved = [...resident, ...elsewhere];
  return {
    ...outer,
    // The solver's peak is that of the levels solved here, which end with the users asked about.
    ...reported(outer.findings.filter(({ code }) => code !== 'throughput-falls')),
    method: 'brandwajn',
    exact: false,
    saturation: outerOf(levels.slice(0, peak + 1), {}).saturation,
    stations: model.stations.flatMap(({ name }) => solved.find((each) => each.name === name) ?? []),
    memoryModel: pagingModel(
      model,
      memory,
      sum(resident, ({ queueLength }) => queueLength),
    ),
  };
}
