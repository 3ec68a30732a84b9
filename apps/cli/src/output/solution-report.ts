import type { Solution, StationSolution } from '@kneepoint/solver';
import { formatNumber, formatPercent, formatSeconds, formatUsers } from './format';
import { Table } from './table';
import { describeVerdict } from './verdict';

export function describeSolution(solution: Solution): string[] {
  const overall = new Table<Solution>([
    { heading: 'users', cell: ({ users }) => formatUsers(users) },
    { heading: 'think time', cell: ({ thinkTime }) => formatSeconds(thinkTime) },
    { heading: 'response time', cell: ({ responseTime }) => formatSeconds(responseTime) },
    { heading: 'throughput', cell: ({ throughput }) => `${formatNumber(throughput)}/s` },
  ]);
  const stations = new Table<StationSolution>([
    { heading: 'station', cell: ({ name }) => name, isText: true },
    { heading: 'servers', cell: ({ servers }) => String(servers) },
    { heading: 'visits', cell: ({ visits }) => formatNumber(visits) },
    {
      heading: 'utilisation',
      cell: ({ servers, utilization }) => formatPercent(servers === 'infinite' ? null : utilization),
    },
    { heading: 'queue length', cell: ({ queueLength }) => formatNumber(queueLength) },
    { heading: 'residence time', cell: ({ residenceTime }) => formatSeconds(residenceTime) },
  ]);
  return [...overall.render([solution]), '', ...stations.render(solution.stations), '', ...describeVerdict(solution)];
}
