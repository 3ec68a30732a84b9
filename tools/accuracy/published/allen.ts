import { solve } from '@kneepoint/solver';
import { network, special } from '../examples';
import { figure, type Figure } from './figure';

export function allenFigures(): Figure[] {
  return [...terminals(), ...finitePopulation(), ...centralServer(), ...generalNetwork()];
}

function terminals(): Figure[] {
  const office = special('queue', 'allen-terminals');
  return (
    [
      ['one terminal', 1, 1, '50.000000', '146.6065'],
      ['two together', 1, 2, '3.246753', '8.672660'],
      ['two apart', 2, 1, '13.636364', '49.720769'],
      ['four apart', 4, 1, '5.555556', '15.867986'],
      ['five apart', 5, 1, '4.285714', '7.650636'],
    ] as const
  ).flatMap(([layout, sites, servers, mean, ninetieth]) => {
    const queue = solve({ ...office, arrivalRate: office.arrivalRate / sites, servers }, { percentiles: true });
    return [
      figure(`Table 3, ${layout}: mean wait (min)`, queue.waitingTime / 60, mean),
      figure(`Table 3, ${layout}: 90th percentile (min)`, (queue.waitingPercentiles?.p90 ?? NaN) / 60, ninetieth),
    ];
  });
}

function finitePopulation(): Figure[] {
  const [twenty, thirty] = [20, 30].map((users) =>
    solve({ ...network('allen-finite-population'), users }, { distributions: true }),
  );
  return [
    figure('Example 3: idle', twenty?.stations[0]?.distribution?.[0], '0.045593216'),
    figure('Example 3: response (s)', twenty?.responseTime, '1.191085'),
    figure('Example 3: throughput (/s)', twenty?.throughput, '4.772034', '4.722'),
    figure('Example 3: jobs at the CPU', twenty?.stations[0]?.queueLength, '5.683898'),
    figure('Example 3: saturation', twenty?.saturation.users, '16.000000'),
    figure('Example 3, 30 users: idle', thirty?.stations[0]?.distribution?.[0], '0.00022118'),
    figure('Example 3, 30 users: response (s)', thirty?.responseTime, '3.001327'),
  ];
}

function centralServer(): Figure[] {
  const system = special('central-server', 'allen-central-server');
  const { stations, constants, responseTime } = solve(system);
  const faster = system.devices.map((device) => ({ ...device, serviceTime: device.serviceTime / 1.25 }));
  const balanced = system.devices.map((device) => ({ ...device, serviceTime: 0.025, probability: 0.45 }));
  return [
    figure('Example 4: G(3)', constants[3], '18.093875'),
    figure('Example 4: G(4)', constants[4], '35.02588125'),
    ...['0.51658586', '0.41326869', '0.90402526'].map((exact, index) =>
      figure(`Example 4: utilisation ${index + 1}`, stations[index]?.utilization, exact),
    ),
    figure('Example 4: response (s)', responseTime, '6.357866'),
    figure('Example 4, 15 jobs (s)', solve({ ...system, jobs: 15 }).responseTime, '4.504477', '4.505'),
    figure('Example 4, faster devices (s)', solve({ ...system, devices: faster }).responseTime, '3.225861'),
    figure('Example 4, both (s)', solve({ ...system, jobs: 15, devices: faster }).responseTime, '1.039121'),
    figure('Example 4, balanced devices (s)', solve({ ...system, devices: balanced }).responseTime, '3.285446'),
  ];
}

function generalNetwork(): Figure[] {
  const { throughput, stations } = solve(network('allen-network'));
  return [
    figure('Example 5: throughput', throughput, '0.103712'),
    ...(
      [
        ['4.6432', '4.63', '1.2747'],
        ['17.2323', '17.22', '1.1998'],
        ['22.6179', '22.60', '1.1998'],
      ] as const
    ).flatMap(([wait, printed, arrivals], index) => [
      figure(`Example 5: wait ${index + 1}`, stations[index]?.waitingTime, wait, printed),
      figure(`Example 5: variability of arrivals ${index + 1}`, stations[index]?.arrivalVariability, arrivals),
    ]),
  ];
}
