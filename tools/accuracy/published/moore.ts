import { solve, usersPerBatchJob, type Solution, type StationSolution } from '@kneepoint/solver';
import { network } from '../examples';
import { figure, type Figure } from './figure';

const at = (solution: Solution, name: string): StationSolution | undefined =>
  solution.stations.find((each) => each.name === name);

export function mooreFigures(): Figure[] {
  const base = network('moore-base');
  const withUsers = (users: number): Solution => solve({ ...base, users }, { distributions: true });
  const [thirty, thirtyOne] = [withUsers(30), withUsers(31)];
  const erlang = solve(network('moore-erlang-disk'));
  const reordered = solve(network('moore-reordered-disk'), { distributions: true });
  const { envelope } = solve(network('moore-envelope'));
  const balanced = solve(network('moore-balanced'));
  const mts = solve(network('moore-mts'));

  return [
    figure('Fig 5-3: users thinking', thirty.throughput * 15, '25.3729'),
    ...(
      [
        ['drum', '0.4312', '0.69553', '0.257608', '17.65798'],
        ['cpu', '3.5959', '0.15424', '0.459594', '3.12352'],
        ['disk', '0.6000', '0.61941', '0.240006', '11.70372'],
      ] as const
    ).flatMap(([name, queue, empty, visit, cycle]) => [
      figure(`Fig 5-3: ${name} queue`, at(thirty, name)?.queueLength, queue),
      figure(`Fig 5-3: ${name} empty`, at(thirty, name)?.distribution?.[0], empty),
      figure(`Fig 5-3: ${name} visit time, 31 users (s)`, at(thirtyOne, name)?.visitTime, visit, 'agrees, as for 30'),
      figure(`Fig 5-3: ${name} cycle time, 31 users (s)`, at(thirtyOne, name)?.cycleTime, cycle, 'agrees, as for 30'),
    ]),
    figure('Fig 5-3: five jobs at the cpu', at(thirty, 'cpu')?.distribution?.[5], '0.08855'),
    figure('Response, 1 user (s)', withUsers(1).responseTime, '0.905', '0.805'),
    figure('Response, 30 users (s)', thirty.responseTime, '2.735481', '2.915585'),
    figure('Response, 31 users (s)', thirtyOne.responseTime, '2.915585', '-'),
    figure('Response, 40 users (s)', withUsers(40).responseTime, '5.467638', '-'),
    figure('Response, 50 users (s)', withUsers(50).responseTime, '10.015629', '10'),
    figure('Response, 78 users (s)', withUsers(78).responseTime, '24.000000', '23.8'),
    figure("Saturation, Moore's measure", thirty.saturation.mooreUsers, '31.38', '31.4'),
    figure("Saturation, Kleinrock's measure", thirty.saturation.users, '31.81', '-'),
    figure(
      'Response to a large request (s)',
      solve(network('moore-demand-vector')).demandVectors?.[0]?.responseTime,
      '41.83',
    ),
    figure('Fig 5-6: response (s)', erlang.responseTime, '2.660572', '2.840562'),
    figure('Fig 5-6: cpu queue', at(erlang, 'cpu')?.queueLength, '3.6495'),
    figure(
      'Fig 5-6: response, from fitted stages (s)',
      solve(network('moore-stages')).responseTime,
      '2.660572',
      '2.840562',
    ),
    figure('Fig 5-11: response (s)', reordered.responseTime, '2.689070', '2.887636'),
    figure('Fig 5-11: disk queue', at(reordered, 'disk')?.queueLength, '0.4997'),
    figure('Fig 5-11: disk empty', at(reordered, 'disk')?.distribution?.[0], '0.64300'),
    figure('Fig 5-16: high envelope, 40 users (s)', envelope?.high.responseTime, '30.000001', '31.0'),
    figure("Fig 5-16: high envelope, Moore's measure", envelope?.high.saturation.mooreUsers, '11.32', '11.3'),
    figure('Fig 5-16: low envelope, 40 users (s)', envelope?.low.responseTime, '1.126041', '1.7'),
    figure('Fig 5-17: balanced, 150 users (s)', balanced.responseTime, '23.546515', '23.8'),
    figure('Fig 5-17: balance of the drum', at(balanced, 'drum')?.balance, '0.9608', '0.9609'),
    figure('Fig 5-17: balance of the cpu', at(balanced, 'cpu')?.balance, '0.9804'),
    figure('Fig 6-9: MTS response (s)', mts.responseTime, '9.052742', '8.48'),
    figure('Fig 6-9: MTS throughput (/s)', mts.throughput, '2.975813', '-'),
    figure('Fig 6-9: MTS cpu visits', at(mts, 'cpu')?.visits, '133.3', '125'),
    figure('Terminal users to a batch job', usersPerBatchJob({ responseTime: 6, thinkTime: 15, outputTime: 3 }), '7.0'),
  ];
}
