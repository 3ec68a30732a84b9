/** Chen 1975, Table I. */
import { solve } from '@kneepoint/solver';
import { special } from '../examples';
import { figure, type Figure } from './figure';

/** Users, job size, memory, CPU service time, overhead, CPU time an interaction, think time, disk visits. */
const INPUTS = [
  [40, 6.559, 118, 0.02814, 0.00386, 0.411, 7.81, 8.94],
  [36, 6.678, 118, 0.00708, 0.00196, 0.2598, 6.539, 1.904],
  [68, 11.681, 182, 0.00568, 0.00237, 0.098, 5.95, 4.583],
  [72, 8.609, 182, 0.0123, 0.00255, 0.09015, 2.948, 4.003],
  [70, 9.548, 182, 0.01347, 0.00265, 0.0837, 5.938, 4.183],
] as const;

/** Measured; state-dependent, converged and printed; classical, exact and printed. */
const RESPONSES = [
  ['3.23', '3.5519', '3.5467', '3.5753', '3.5746'],
  ['2.299', '1.6332', '1.6327', '1.7016', '1.7038'],
  ['2.44', '2.3906', '2.2143', '2.0844', '2.0857'],
  ['2.948', '10.1293', '2.5029', '4.8280', '2.4022'],
  ['1.612', '1.6655', '1.7779', '1.9394', '1.9334'],
];

export function chenCases(): { measured: string; swapping: Figure; classical: Figure; iterations: number }[] {
  const machine = special('swapping', 'chen-swapping');
  return INPUTS.map(([users, jobSize, memory, serviceTime, overhead, timePerInteraction, thinkTime, visits], index) => {
    const [measured = '', converged = '', printed, classical = '', printedClassical] = RESPONSES[index] ?? [];
    const cpu = { ...machine.cpu, serviceTime, overhead, timePerInteraction };
    const solution = solve({ ...machine, users, jobSize, memory, thinkTime, cpu, disk: { ...machine.disk, visits } });
    return {
      measured,
      swapping: figure(`Chen's case ${index + 1}`, solution.responseTime, converged, printed),
      classical: figure(
        `Chen's case ${index + 1}, classical`,
        solution.classical.responseTime,
        classical,
        printedClassical,
      ),
      iterations: solution.iterations,
    };
  });
}
